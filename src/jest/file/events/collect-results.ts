import { messageOf } from '../../../support/errors/misuse';
import { NOT_MATCHED } from '../../../engine/planning/selection/selection';
import { hasMetadata, metadataOf } from '../../../engine/results/metadata';
import { resultOf, siteLocation } from '../../../engine/results/result';
import type { JupiterResult } from '../../../engine/results/types';
import { isAnnotated } from '../../../engine/state/applied';
import type { Outcome, TreeNode, Verdict } from '../../../engine/state/plan';
import { jestVerdict } from '../../../engine/state/verdict';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import type { CircusTest } from '../circus/shapes';
import { testsUnder } from '../circus/tests-under';

/** One for each of Jest's results, in the same order. */
export interface Collected {
  readonly fullName: string;
  readonly result: JupiterResult;
  /** Whether an annotation, an assumption or one of our filters had a say. */
  readonly touched: boolean;
}

const SKIPPED_ELSEWHERE: Verdict = {
  outcome: 'disabled',
  condition: 'skip',
  reason: 'skipped by the test environment',
  byJest: true,
};

/** Why circus skipped a test that we have no verdict on. */
function verdictOfJest(leaf: TreeNode, { state }: JestFile): Verdict {
  if (state.testNamePattern && !state.testNamePattern.test(leaf.fullName)) return NOT_MATCHED;
  return leaf.mode ? jestVerdict(leaf.mode) : SKIPPED_ELSEWHERE;
}

function outcomeOf(leaf: TreeNode, test: CircusTest, known: Verdict | undefined, jest: JestFile): [Outcome, Verdict?] {
  const isSkipped = jest.planOnly ? known !== undefined || leaf.mode !== undefined : test.status !== 'done';
  if (!isSkipped)
    return test.errors.length > 0 ? ['failed', known?.outcome === 'failed' ? known : undefined] : ['passed'];
  const verdict = known ?? verdictOfJest(leaf, jest);
  const isUnexplained = jest.planOnly && verdict.outcome === 'failed';
  return [verdict.outcome, isUnexplained ? { ...verdict, reason: messageOf(verdict.error) } : verdict];
}

export async function collectResults(
  jest: JestFile,
  mirror: Mirror,
  aborts: ReadonlyMap<TreeNode, Verdict>,
): Promise<(Collected | undefined)[]> {
  const collected: (Collected | undefined)[] = [];
  // The cases of one test share a place, and reading a stack is slow.
  const locations = new Map<unknown, JupiterResult['location']>();
  for (const test of testsUnder(jest.state.rootDescribeBlock)) {
    const leaf = mirror.nodeOf(test);
    const [outcome, verdict] = outcomeOf(leaf, test, aborts.get(leaf) ?? leaf.verdict, jest);
    if (outcome !== 'deselected' && leaf.verdict && hasMetadata(leaf)) {
      mirror.recordOf(leaf).properties = (await metadataOf(leaf)).properties;
    }
    const result = resultOf(leaf, outcome, verdict, mirror.recordIfAny(leaf));
    if (result.flaky || (verdict && outcome !== 'deselected')) {
      const declared = leaf.data ? leaf.parent : leaf;
      if (!locations.has(declared)) locations.set(declared, siteLocation(test.asyncError, jest.runRoot));
      const location = locations.get(declared);
      result.location = location && { ...location };
    }

    const touched = isAnnotated(leaf) || (!!verdict && !verdict.byJest) || !!(result.entries ?? result.attachments);
    const isWorthNoting = touched || verdict !== undefined || result.failedAttempts !== undefined;
    collected.push(isWorthNoting ? { fullName: verdict ? leaf.fullName : '', result, touched } : undefined);
  }
  return collected;
}
