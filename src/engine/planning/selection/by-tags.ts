import { flattenAnnotations, partsOf } from '../../../api/annotations/annotation';
import type { Annotation } from '../../../api/annotations/types';
import { type Match, matchTags } from '../../../settings/tags/match';
import type { TagExpression } from '../../../settings/tags/parse';
import { hadArgumentsRead } from '../../context/context';
import { guardedAnnotations } from '../../state/applied';
import type { PlanDraft } from '../draft';
import { applyWhensAndTransforms } from '../when-and-transform';

function tagsIn(annotations: readonly Annotation[]): string[] {
  return annotations.flatMap((each) => partsOf(each).tags ?? []);
}

/** The tags of rows that are written out. A source is never run to find its rows' tags. */
function rowTags(leaf: PlanDraft): string[] {
  if (!leaf.parameterized) return [];
  const rows = flattenAnnotations(leaf.annotations).flatMap((each) => partsOf(each).source?.listed ?? []);
  return tagsIn(flattenAnnotations(rows.flatMap(({ annotations = [] }) => annotations)));
}

/** Runs the user's code only where the written tags leave the answer open. */
export async function matchByTags(leaf: PlanDraft, expression: TagExpression): Promise<Match> {
  const guarded = guardedAnnotations(leaf);
  const extensions = [...leaf.applied.extensions, ...guarded.flatMap((each) => partsOf(each).extensions ?? [])];
  const early = extensions.some(({ transform }) => transform)
    ? undefined
    : matchTags(expression, leaf.applied.tags, [...tagsIn(guarded), ...rowTags(leaf)]);
  if (early !== undefined) return early;
  await applyWhensAndTransforms(leaf);
  if (leaf.parameterized && hadArgumentsRead(leaf)) return undefined;
  return matchTags(expression, leaf.applied.tags, rowTags(leaf));
}
