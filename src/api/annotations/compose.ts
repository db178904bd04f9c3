import { annotation, checkAnnotations } from './annotation';
import type { ArgsOf, InjectedOf } from './inference';
import type { Annotation, ListItem } from './types';

/**
 * Makes one annotation of several, to any depth, keeping argument types.
 * @example
 * const integration = compose(tag('db'), enabledIfReachable('localhost:5432'));
 */
export function compose<const List extends readonly ListItem[]>(
  ...annotations: List
): Annotation<ArgsOf<List[number]>, InjectedOf<List>> {
  checkAnnotations('compose', annotations);
  return annotation('compose', { children: annotations });
}
