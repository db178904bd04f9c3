import { type CaseData, flattenAnnotations, partsOf } from '../../../api/annotations/annotation';
import type { Annotation } from '../../../api/annotations/types';
import { type Match, matchTags } from '../../../settings/tags/match';
import type { TagExpression } from '../../../settings/tags/parse';
import { wasLookedAt } from '../../context/context';
import { guardedAnnotations, NOTHING_APPLIED, withAnnotations } from '../../state/applied';
import { pathTo, type Plan } from '../../state/plan';
import type { PlanDraft } from '../draft';
import { applyWhensAndTransforms } from '../when-and-transform';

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

function tagsIn(annotations: readonly Annotation[]): string[] {
  return annotations.flatMap((each) => partsOf(each).tags ?? []);
}

function tagsOfRows(rows: readonly (CaseData | undefined)[]): string[] {
  return tagsIn(flattenAnnotations(rows.flatMap((data) => data?.annotations ?? [])));
}

/** The tags of rows that are written out, and those in `rowTags`. A source is never run to find its rows' tags. */
function foreseenRowTags(test: Plan): string[] {
  if (!test.parameterized) return [];
  const sources = flattenAnnotations(test.annotations).flatMap((each) => partsOf(each).source ?? []);
  return sources.flatMap(({ listed = [], rowTags = [] }) => [...tagsOfRows(listed), ...rowTags]);
}

/** A filter for such a tag would not call the source, and so would miss the row without a word. */
export function warnOfUndeclaredRowTags(test: Plan): void {
  const found = new Set(tagsOfRows(test.children.map(({ declared }) => declared.data)));
  if (found.size === 0) return;
  const declared = foreseenRowTags(test);
  const undeclared = [...found].filter((name) => !declared.includes(name) && !test.applied.tags.includes(name));
  if (undeclared.length === 0) return;
  const list = undeclared.map((name) => `'${name}'`).join(', ');
  test.file.warn(
    `a tag filter cannot find the rows of "${test.fullName}" that are tagged ${list}. ` +
      `Give its methodSource { rowTags: [${list}] }.`,
  );
}
