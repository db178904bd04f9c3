import { runningAttempt } from '../../../engine/context/running-attempt';
import { isAnnotated } from '../../../engine/state/applied';
import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import { abortOf } from '../../../support/errors/abort';
import { isTimeout, toError } from '../circus/errors';
import type { CircusTest, UncaughtEvent } from '../circus/shapes';
import type { ExtendedTests } from '../extended/extended-tests';
import type { JestFile } from '../jest-file';
import type { PlannedTree } from '../planned/planned-tree';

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
  /** Jest 30 forgives a rejection that is handled later, so these are recorded only at the end of the file. */
  private readonly rejections = new Map<unknown, () => void>();

  constructor(
    private readonly jest: JestFile,
    private readonly tree: PlannedTree,
    private readonly extendedTests: ExtendedTests,
  ) {}

  /** Circus has filed the error by now. */
  thrown(event: UncaughtEvent): void {
    const origin = blamedAttempt();
    if (origin?.plan.file !== this.jest.file || !(isAnnotated(origin.plan) || abortOf(event.error))) return;
    const test = this.tree.testOf(origin.plan) as CircusTest | undefined;
    if (!test || !this.isMisplaced(event, origin, test)) return;
    this.takeFromCircus(event, this.jest.hasTestIdentity() ? test : this.jest.state.currentlyRunningTest);
    const record = (): void => origin.addError(toError([event.error], test.asyncError));
    if (event.promise) this.rejections.set(event.promise, record);
    else record();
  }

  handled({ promise }: UncaughtEvent): void {
    this.rejections.delete(promise);
  }

  recordRejections(): void {
    for (const record of this.rejections.values()) record();
    this.rejections.clear();
  }

  private isMisplaced({ error, promise }: UncaughtEvent, origin: AttemptRecord, test: CircusTest): boolean {
    if (this.jest.hasTestIdentity()) return origin !== currentAttempt(origin.plan);
    if (origin.isOver) return true;
    // Jest may have blamed another concurrent test. But `CircusSteps` looks for aborts among circus's errors, and a
    // rejection may yet be handled, so those stay.
    return origin.plan.concurrent && this.extendedTests.has(test) && !promise && !abortOf(error);
  }

  private takeFromCircus({ error, promise }: UncaughtEvent, holder: CircusTest | null): void {
    const { state } = this.jest;
    const list = holder?.errors ?? state.unhandledErrors;
    if (promise) (holder ?? state).unhandledRejectionErrorByPromise?.delete(promise);
    else if (list.at(-1) === error) list.pop();
  }
}
