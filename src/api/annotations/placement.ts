import { unknownTagProblem } from '../../settings/tags/names';
import { misuse } from '../../support/errors/misuse';
import { flattenAnnotations, partsOf, type Target } from './annotation';
import type { Annotation } from './types';

const PLACES: Readonly<Record<Target, string>> = { test: 'a test', suite: 'a describe block or a file' };

/** Refuses annotations that cannot stand together on a test or block. */
export function checkPlacement(
  annotations: readonly Annotation[],
  target: Target,
  knownTags: readonly string[] | undefined,
): void {
  const guarded = new Set<Annotation>();
  const seen = new Map<object, Annotation>();
  for (const each of flattenAnnotations(annotations)) {
    const { targets, factory, repeatable, guard, children = [], tags, source, isFromBaseClass } = partsOf(each);
    if (targets && !targets.includes(target)) {
      throw misuse(`${each.name} cannot be used on ${PLACES[target]}. Move it to ${PLACES[targets[0] as Target]}.`);
    }
    const unknownTag = tags && unknownTagProblem(tags, knownTags);
    if (unknownTag) throw misuse(`tag: ${unknownTag}`);
    const unknownRowTag = source?.rowTags && unknownTagProblem(source.rowTags, knownTags);
    if (unknownRowTag) throw misuse(`methodSource, in rowTags: ${unknownRowTag}`);
    // Two guards may exclude each other, so what they hold does not count as a repeat.
    if (guard ?? isFromBaseClass) for (const inner of flattenAnnotations(children)) guarded.add(inner);
    if (!factory || repeatable || guarded.has(each)) continue;
    if ((seen.get(factory) ?? each) !== each) {
      throw misuse(`${each.name} is used twice here. Remove one, or define it with repeatable: true.`);
    }
    seen.set(factory, each);
  }
}

/** Refuses a source in a place that has no function to give arguments to. */
export function checkNoSource(caller: string, annotations: readonly Annotation[]): void {
  const source = flattenAnnotations(annotations).find((each) => partsOf(each).source);
  if (source) throw misuse(`${caller}: ${source.name} cannot be used here. Put it in the list of a test or describe.`);
}

export function hasSource(annotations: readonly Annotation[]): boolean {
  return annotations.some((each) => partsOf(each).source !== undefined || hasSource(partsOf(each).children ?? []));
}
