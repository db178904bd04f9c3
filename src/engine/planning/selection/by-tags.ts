import { partsOf } from '../../../api/annotations/annotation';
import { type Match, matchTags } from '../../../settings/tags/match';
import type { TagExpression } from '../../../settings/tags/parse';
import { hadArgumentsRead } from '../../context/context';
import { guardedAnnotations } from '../../state/applied';
import type { PlanDraft } from '../draft';
import { applyWhensAndTransforms } from '../when-and-transform';
import { foreseenRowTags, tagsIn } from './row-tags';

/** Runs the user's code only where the written tags leave the answer open. */
export async function matchByTags(leaf: PlanDraft, expression: TagExpression): Promise<Match> {
  const guarded = guardedAnnotations(leaf);
  const extensions = [...leaf.applied.extensions, ...guarded.flatMap((each) => partsOf(each).extensions ?? [])];
  const early = extensions.some(({ transform }) => transform)
    ? undefined
    : matchTags(expression, leaf.applied.tags, [...tagsIn(guarded), ...foreseenRowTags(leaf)]);
  if (early !== undefined) return early;
  await applyWhensAndTransforms(leaf);
  if (leaf.parameterized && hadArgumentsRead(leaf)) return undefined;
  return matchTags(expression, leaf.applied.tags, foreseenRowTags(leaf));
}
