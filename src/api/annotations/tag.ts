import { tagNameProblem } from '../../settings/tags/names';
import { misuse } from '../../support/errors/misuse';
import { annotation } from './annotation';
import type { Annotation } from './types';

/**
 * Augment this interface to have the compiler check tag names.
 * @example
 * declare module 'jest-jupiter' {
 *   interface Tags { db: true; slow: true }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users fill it in
export interface Tags {}

export type TagName = [keyof Tags] extends [never] ? string : keyof Tags;

/**
 * Tags a test, or every test in a block, for the `tags` setting to select.
 * @example
 * describe('orders', [tag('db', 'slow')], () => {});
 */
export function tag(...names: TagName[]): Annotation {
  const problem = names.length === 0 ? 'expected at least one name.' : names.map(tagNameProblem).find(Boolean);
  if (problem) throw misuse(`tag: ${problem}`);
  const tags = Object.freeze(names.map((name) => name.trim()));
  return annotation('tag', { tags, attributes: { names: tags } });
}
