/* A block that has no cases holds one placeholder. A filter cannot tell from that what the block might have held. */
import { messageOf } from '../../../support/errors/misuse';
import type { Verdict } from '../../state/verdict';
import type { PlanDraft } from '../draft';
import { NOT_MATCHED, type Selection } from './selection';

async function reconsider(placeholder: PlanDraft, why: Verdict, selection: Selection): Promise<void> {
  const block = placeholder.parent as PlanDraft;
  const isByCondition = block.verdict === why && why.outcome !== 'deselected';
  if ((!isByCondition && why.outcome !== 'failed') || !(await selection.mayHaveChosenIn(block))) return;
  // Most patterns for -t could match in any block, and must not fail a run of one test for another block's sake.
  if (isByCondition && placeholder.verdict !== NOT_MATCHED) {
    placeholder.verdict = why;
    selection.testList?.matchAllIn(block);
  } else {
    const cause = why.outcome === 'failed' ? messageOf(why.error) : `It is skipped: ${why.reason}`;
    block.file.warn(`the filter could not look at the tests of "${block.fullName}". ${cause}`);
  }
}

export async function decidePlaceholder(placeholder: PlanDraft, selection: Selection): Promise<void> {
  const why = placeholder.declared.placeholderFor as Verdict;
  if (placeholder.verdict?.outcome === 'deselected') await reconsider(placeholder, why, selection);
  placeholder.verdict ??= why;
  placeholder.parameterized = true;
}
