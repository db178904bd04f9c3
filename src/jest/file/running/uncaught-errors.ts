import { runningAttempt } from '../../../engine/context/running-attempt';
import { isAnnotated } from '../../../engine/state/applied';
import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import { abortOf } from '../../../support/errors/abort';
import { isTimeout, toError } from '../../internals/circus/errors';
import type { CircusTest, UncaughtEvent } from '../../internals/circus/shapes';
import type { JestFile } from '../jest-file';
import type { PlannedTree } from '../planning/planned-tree';

/** Only an attempt that timed out is expected to go on. What any other left behind still counts against the test. */
function blamedAttempt(): AttemptRecord | undefined {
  const origin = runningAttempt();
  return origin && (origin.errors.some(isTimeout) ? origin : currentAttempt(origin.plan));
}

/**
 * Before 30.5, Jest puts an uncaught error on whichever test is running, and from then on the right test but on its latest
 * attempt. This gives it to the attempt whose work threw it. A plain test's errors stay where Jest alone would put them.
 */
export class UncaughtErrors {
  /** Jest 30 forgives a rejection that is handled later, so these are not recorded at once. */
  private readonly rejections = new Map<unknown, [origin: AttemptRecord, error: Error]>();

  constructor(
    private readonly file: JestFile,
    private readonly tree: PlannedTree,
  ) {}

  /** Circus has filed the error by now. */
  thrown(event: UncaughtEvent): void {
    const origin = blamedAttempt();
    if (origin?.plan.file !== this.file || !(isAnnotated(origin.plan) || abortOf(event.error))) return;
    const test = this.tree.testOf(origin.plan) as CircusTest | undefined;
    if (!test || !this.isMisplaced(event, origin)) return;
    this.file.circus.takeUncaught(
      event,
      this.file.circus.can.knowsRunningTest ? test : this.file.circus.state.currentlyRunningTest,
    );
    const error = toError([event.error], test.asyncError);
    if (event.promise) this.rejections.set(event.promise, [origin, error]);
    else origin.addError(error);
  }

  handled({ promise }: UncaughtEvent): void {
    this.rejections.delete(promise);
  }

  /** At the end of one attempt's step, or for every attempt at the end of the file. */
  recordRejections(only?: AttemptRecord): void {
    for (const [promise, [origin, error]] of this.rejections) {
      if (only && origin !== only) continue;
      origin.addError(error);
      this.rejections.delete(promise);
    }
  }

  private isMisplaced({ error }: UncaughtEvent, origin: AttemptRecord): boolean {
    if (this.file.circus.can.knowsRunningTest) return origin !== currentAttempt(origin.plan);
    // Jest may have blamed another concurrent test. An abort stays, as `CircusSteps` looks for it among circus's errors.
    return origin.isOver || (origin.plan.concurrent && !abortOf(error));
  }
}
