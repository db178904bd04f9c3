import { show } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';

/** Why `name` cannot be a tag, or `undefined` when it can. */
export function tagNameProblem(name: unknown): string | undefined {
  if (typeof name !== 'string' || name.trim() === '') return `expected a tag name, but got ${show(name)}.`;
  const forbidden = /[\s\p{Cc},()&|!*]/u.exec(name.trim());
  if (!forbidden) return undefined;
  return `${show(name)} cannot be a tag, because of ${show(forbidden[0])}. Leave out spaces and , ( ) & | ! *`;
}

/** Names the first of `tags` that the `knownTags` setting does not allow. */
export function unknownTagProblem(tags: readonly string[], known: readonly string[] | undefined): string | undefined {
  const unknown = known && tags.find((name) => !known.includes(name));
  return known && unknown && `the tag "${unknown}" is not in knownTags. ${suggest(unknown, known)}`;
}
