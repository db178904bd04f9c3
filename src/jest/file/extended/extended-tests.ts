import { asPartOf, runningAttempt } from '../../../engine/context/running-attempt';
import { recordErrors } from '../../../engine/execution/execution';
import type { FileLocks } from '../../../engine/execution/file-locks';
import type { LateWork } from '../../../engine/execution/late-work';
import { runAttempt } from '../../../engine/execution/test-run';
import { currentAttempt, isStillToRun, startAttempt } from '../../../engine/state/attempt-record';
import { takeStoppedTime } from '../../../engine/state/clocks';
import type { Plan } from '../../../engine/state/plan';
import { NO_TIME_LIMIT } from '../../../support/async/time-limit';
import { toCircusError } from '../circus/errors';
import type { CircusError, CircusTest } from '../circus/shapes';
import type { UncaughtErrors } from '../events/uncaught-errors';
import { executionOf, type JestFile } from '../jest-file';
import { SnapshotUndo } from '../snapshots/undo';
import { CircusSteps, type ExtendedTest } from './circus-steps';

function entriesOf({ plan, test }: ExtendedTest): CircusError[] {
  return currentAttempt(plan).errors.map((error) => toCircusError(error, test.asyncError));
}

/**
 * Runs the tests that have extensions or fixtures. Circus has no place for code between its hooks, nor for a retry in
 * place, so each of these becomes one function that runs its hooks, body and retries.
 */
export class ExtendedTests {
  private readonly tests = new Map<CircusTest, ExtendedTest>();
  /** Before Jest 30.2, the time taken by each concurrent test that has run before circus got to it. */
  private readonly ranAhead = new Map<CircusTest, number>();
  private readonly running = new Set<CircusTest>();
  private snapshots: SnapshotUndo | undefined;

  constructor(
    private readonly jest: JestFile,
    private readonly lateWork: LateWork,
    private readonly uncaughtErrors: UncaughtErrors,
    private readonly locks: FileLocks,
  ) {}

  has(test: CircusTest): boolean {
    return this.tests.has(test);
  }

  /** One that has failed before it starts, as in `beforeAll`, is left to circus and so is not running here. */
  isRunning(test: CircusTest): boolean {
    return this.running.has(test);
  }

  /** Whether it is run with its block's other concurrent tests, rather than when circus gets to it. */
  runsAhead(test: CircusTest): boolean {
    const isConcurrent = this.tests.get(test)?.plan.concurrent === true;
    return isConcurrent && test.status === null && this.jest.installed.startsConcurrentTestsEarly;
  }

  takeOver(plan: Plan, test: CircusTest, takesDone: boolean): void {
    const body = { fn: test.fn, takesDone, timeout: test.timeout || this.jest.state.testTimeout };
    const extended = { plan, test, body, failing: test.failing };
    this.tests.set(test, extended);
    test.timeout = NO_TIME_LIMIT;
    test.fn = (): Promise<void> => this.runForCircus(extended);
    // Before 30.2, Jest would start a concurrent test before its block's beforeAll hooks.
    if (this.jest.installed.startsConcurrentTestsEarly) test.concurrent = false;
  }

  async started(test: CircusTest): Promise<void> {
    // We turn the result of a `.failing` test round ourselves, and circus would turn it back.
    test.failing = false;
    this.running.add(test);
    if (this.runsAhead(test) && !this.ranAhead.has(test)) await this.runAhead(test);
  }

  finished(test: CircusTest): void {
    this.running.delete(test);
    test.failing = this.tests.get(test)?.failing ?? test.failing;
    test.duration = this.ranAhead.get(test) ?? test.duration;
    this.ranAhead.delete(test);
  }

  /** Runs attempts for as long as an extension asks. The last is left open, and ends when circus says so. */
  private async run(extended: ExtendedTest): Promise<void> {
    const { jest } = this;
    const snapshots = (this.snapshots ??= new SnapshotUndo(jest.globals.expect.getState().snapshotState));
    for (let isRetried = true; isRetried;) {
      const attempt = startAttempt(extended.plan);
      isRetried = await asPartOf(attempt, async () => {
        const steps = new CircusSteps(extended, attempt, jest, snapshots, this.uncaughtErrors);
        if (!(await runAttempt(executionOf(attempt, jest, extended.body.timeout), steps))) return false;
        await steps.endBeforeRetry();
        this.lateWork.closeLeftoversOf(attempt);
        return true;
      });
    }
  }

  /** The last error is thrown, so that circus and its other handlers see a test that failed. */
  private async runForCircus(extended: ExtendedTest): Promise<void> {
    if (!this.ranAhead.has(extended.test)) await this.run(extended);
    const entries = entriesOf(extended);
    const last = entries.pop() as [unknown] | undefined;
    extended.test.errors.push(...entries);
    if (last) throw last[0];
  }

  /** Runs a block's concurrent tests together, as Jest does from 30.2; circus then collects their results in turn. */
  private async runAhead(first: CircusTest): Promise<void> {
    const { expect } = this.jest.globals;
    const waiting = first.parent.children.flatMap((child) => {
      const each = child.type === 'test' ? this.tests.get(child) : undefined;
      return each?.plan.concurrent && isStillToRun(each.plan) && each.test.errors.length === 0 ? [each] : [];
    });
    const { currentConcurrentTestName: jestsName } = expect.getState();
    expect.setState({ currentConcurrentTestName: () => concurrentTestName() ?? jestsName?.() });
    const queue = waiting.values();
    const work = async (): Promise<void> => {
      for (const extended of queue) {
        const { plan, test } = extended;
        const attempt = startAttempt(plan);
        const locking = this.locks.acquire(attempt);
        const isLocked = !locking || (await recordErrors(attempt, () => locking));
        takeStoppedTime(plan);
        const start = Date.now();
        if (isLocked) await this.run(extended);
        this.locks.release(plan);
        this.ranAhead.set(test, Math.max(0, Date.now() - start - takeStoppedTime(plan)));
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.jest.state.maxConcurrency, waiting.length) }, work));
    // Circus puts an uncaught error of no known origin on the first test, and then does not call that test's function.
    if (first.errors.length > 0) first.errors.push(...entriesOf(this.tests.get(first) as ExtendedTest));
  }
}

/** What Jest files a concurrent test's snapshots under. */
function concurrentTestName(): string | undefined {
  const plan = runningAttempt()?.plan;
  return plan?.concurrent ? plan.fullName : undefined;
}
