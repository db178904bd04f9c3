import { show } from '../support/errors/misuse';
import { suggest } from '../support/errors/suggest';

export const DEFAULT_PATTERN = '[{index}] {argumentsWithNames}';

const PLACEHOLDERS = [
  'index',
  'arguments',
  'argumentsWithNames',
  'displayName',
  'currentRepetition',
  'totalRepetitions',
];

/** Literal text at the even positions, placeholder names at the odd ones. */
export function splitPattern(pattern: string): string[] {
  return pattern.split(/\{(\w+)\}/);
}

/** Why `pattern` cannot title cases, or `undefined` when it can. */
export function patternProblem(pattern: unknown): string | undefined {
  if (typeof pattern !== 'string' || pattern.trim() === '') {
    return `expected a pattern such as "${DEFAULT_PATTERN}", but got ${show(pattern)}.`;
  }
  const unknown = splitPattern(pattern).find(
    (name, position) => position % 2 === 1 && !PLACEHOLDERS.includes(name) && !/^\d+$/.test(name),
  );
  return unknown && `unknown placeholder {${unknown}} in ${show(pattern)}. ${suggest(unknown, ['0', ...PLACEHOLDERS])}`;
}
