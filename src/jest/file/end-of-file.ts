import { stopFollowingWork } from '../../engine/context/running-attempt';
import { warnIfSkippedForRetriedFailure } from '../../engine/execution/dependencies';
import { type LateWork, warnOfErrorsAfterRetry } from '../../engine/execution/late-work';
import { hasMetadata, recordMetadata } from '../../engine/execution/metadata';
import { endingOf } from '../../engine/results/ending';
import { verdictOn } from '../../engine/state/attempt';
import type { AttemptRecord } from '../../engine/state/attempt-record';
import type { CircusTest } from './circus/shapes';
import { testsUnder } from './circus/tests-under';
import { concludeAgainIfChanged } from './events/conclude';
import type { UncaughtErrors } from './events/uncaught-errors';
import type { JestFile } from './jest-file';
import type { PlannedTree } from './planned/planned-tree';

interface Parts {
  readonly tree: PlannedTree;
  readonly lateWork: LateWork;
  readonly uncaughtErrors: UncaughtErrors;
}

/** Xray wants to know which test was skipped, too. */
function needsMetadataWithoutRunning(attempt: AttemptRecord): boolean {
  const verdict = verdictOn(attempt);
  return verdict !== undefined && verdict.outcome !== 'deselected' && hasMetadata(attempt.plan);
}

/** Waits for late work and makes every record final. Gives each test with its last attempt, in Jest's order. */
export async function finishAttempts(
  jest: JestFile,
  { tree, lateWork, uncaughtErrors }: Parts,
): Promise<(readonly [CircusTest, AttemptRecord])[]> {
  const tests = testsUnder(jest.state.rootDescribeBlock).map((test) => [test, tree.attemptAt(test)] as const);
  jest.enterTestCode();
  for (const [, attempt] of tests) {
    if (!needsMetadataWithoutRunning(attempt)) continue;
    await recordMetadata(attempt);
    lateWork.closeLeftoversOf(attempt);
  }
  if (!lateWork.isIdle) await lateWork.finish(jest.state.testTimeout);
  uncaughtErrors.recordRejections();

  let anyFailed = false;
  for (const [test, attempt] of tests) {
    if (!jest.planOnly) concludeAgainIfChanged(attempt, test);
    warnOfErrorsAfterRetry(attempt);
    anyFailed ||= endingOf(attempt)?.outcome === 'failed';
  }
  for (const [, attempt] of tests) warnIfSkippedForRetriedFailure(attempt, anyFailed);
  // After a failure, a test that timed out may still be running, and would be taken for one of the next file's.
  // Jest 30.5 follows work itself, so there it does no harm to go on.
  if (!anyFailed || !jest.hasTestIdentity()) stopFollowingWork();
  return tests;
}
