import { partsOf } from '../../../api/annotations/annotation';
import { type Match, matchTags } from '../../../settings/tags/match';
import type { TagExpression } from '../../../settings/tags/parse';
import { wasLookedAt } from '../../context/context';
import { guardedAnnotations, NOTHING_APPLIED, withAnnotations } from '../../state/applied';
import { pathTo } from '../../state/plan';
import type { PlanDraft } from '../draft';
import { applyWhensAndTransforms } from '../when-and-transform';
import { foreseenRowTags, tagsIn } from './row-tags';

export function mayBeTransformed(draft: PlanDraft): boolean {
  const guarded = guardedAnnotations(draft).flatMap((each) => partsOf(each).extensions ?? []);
  return [...draft.applied.extensions, ...guarded].some(({ transform }) => transform);
}

/** Runs the user's code only where the written tags leave the answer open. */
export async function matchByTags(leaf: PlanDraft, expression: TagExpression): Promise<Match> {
  const guarded = guardedAnnotations(leaf);
  const early = mayBeTransformed(leaf)
    ? undefined
    : matchTags(expression, leaf.applied.tags, [...tagsIn(guarded), ...foreseenRowTags(leaf)]);
  if (early !== undefined) return early;
  await applyWhensAndTransforms(leaf);
  if (leaf.parameterized && wasLookedAt(leaf)) return undefined;
  return matchTags(expression, leaf.applied.tags, foreseenRowTags(leaf));
}

/** Whether a block's own tags rule out whatever it may turn out to hold. A `when` is asked again for each test there. */
export async function rulesOutBlock(block: PlanDraft, expression: TagExpression): Promise<boolean> {
  if (mayBeTransformed(block)) await applyWhensAndTransforms(block);
  const { tags } = pathTo(block).reduce(
    (applied, { annotations, declared }) => withAnnotations(applied, annotations, declared, () => false),
    NOTHING_APPLIED,
  );
  return matchTags(expression, tags, 'any') === false;
}
