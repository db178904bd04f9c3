import { matchesWildcard } from '../../support/text/wildcard';
import type { TagExpression } from './parse';

/** `undefined` when the answer depends on tags that are not known yet. */
export type Match = boolean | undefined;

/** Matches a test that has `tags` and may turn out to have any of `possible` too. */
export function matchTags(
  expression: TagExpression,
  tags: readonly string[],
  possible: readonly string[] | 'any' = [],
): Match {
  if (expression.type === 'name') {
    const fits = (name: string): boolean => matchesWildcard(expression.pattern, name);
    if (tags.some(fits)) return true;
    return possible === 'any' || possible.some(fits) ? undefined : false;
  }
  if (expression.type === 'not') {
    const inner = matchTags(expression.operand, tags, possible);
    return inner === undefined ? undefined : !inner;
  }
  const decisive = expression.type === 'or';
  const answers = expression.operands.map((operand) => matchTags(operand, tags, possible));
  if (answers.includes(decisive)) return decisive;
  return answers.includes(undefined) ? undefined : !decisive;
}
