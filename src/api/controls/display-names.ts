import { checkFunction } from '../../support/errors/checks';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';

/**
 * Retitles a block and the tests and blocks in it. The nearest `displayNames` applies.
 * @example
 * annotate(displayNames((name) => name.replaceAll('_', ' ')));
 */
export function displayNames(rename: (name: string, context: Context) => string): Annotation {
  checkFunction('displayNames', 'a function from a name to a title', rename);
  return builtIn({ name: 'displayNames', displayName: (context) => rename(context.name, context) });
}
