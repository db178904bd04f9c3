import { type ExpectedFailure, isAsExpected } from '../../../api/controls/expected-failure';
import type { Step } from '../../../engine/execution/execution';
import type { TestSteps } from '../../../engine/execution/test-run';
import type { AttemptRecord } from '../../../engine/state/attempt-record';
import type { Plan } from '../../../engine/state/plan';
import { sleep } from '../../../support/async/time-limit';
import { abortOf } from '../../../support/errors/abort';
import { isAbort, isDoneTimeout, toError } from '../circus/errors';
import type { CircusBlock, CircusError, CircusHook, CircusTest, HookEvent, TestEvent } from '../circus/shapes';
import type { UncaughtErrors } from '../events/uncaught-errors';
import type { JestFile } from '../jest-file';
import type { SnapshotUndo } from '../snapshots/undo';
import { type Call, hookCall, invoke, padded } from './invoke';

/** A test with extensions or fixtures, as it was before we replaced its function. */
export interface ExtendedTest {
  readonly plan: Plan;
  readonly test: CircusTest;
  readonly body: Pick<Call, 'fn' | 'takesDone' | 'timeout'>;
  readonly failing: boolean;
}

/** The steps of one attempt, by circus's rules for hooks, assertion counts and snapshots. */
export class CircusSteps implements TestSteps {
  readonly expectedToFail: ExpectedFailure;
  readonly beforeEach: readonly Step[];
  readonly afterEach: readonly Step[];
  private readonly self = Object.create(null) as object;
  /** The body's errors, before any `handleTestError`. A snapshot mismatch does not throw, so there can be several. */
  private bodyErrors: unknown[] = [];
  private hookMismatches: Error[] = [];
  private hasBodyMismatched = false;
  private readonly earlierMismatches: readonly Error[];

  constructor(
    private readonly extended: ExtendedTest,
    private readonly attempt: AttemptRecord,
    private readonly jest: JestFile,
    private readonly snapshots: SnapshotUndo,
    private readonly uncaughtErrors: UncaughtErrors,
  ) {
    const { plan, test, failing } = extended;
    this.expectedToFail = plan.options.expectedToFail || failing;
    this.earlierMismatches = [...jest.globals.expect.getState().suppressedErrors];
    const innermostFirst: CircusBlock[] = [];
    for (let block: CircusBlock | undefined = test.parent; block; block = block.parent) innermostFirst.push(block);
    this.afterEach = this.hookSteps(innermostFirst, 'afterEach');
    this.beforeEach = this.hookSteps(innermostFirst.toReversed(), 'beforeEach');
  }

  prepare(): void {
    this.snapshots.begin(this.attempt);
    if (this.extended.plan.concurrent) return;
    this.jest.enterTestCode();
    this.jest.resetHook?.fn();
    this.jest.globals.expect.setState({ numPassingAsserts: 0, testFailing: Boolean(this.expectedToFail) });
  }

  /** Circus announces the body even when a hook has failed, and Allure starts a test's result there. */
  announceBodyStart(): Promise<void> {
    return this.jest.announce({ name: 'test_fn_start', test: this.extended.test });
  }

  body(injected: readonly unknown[]): Step {
    const { plan, test, body } = this.extended;
    // A short row must not move the values that follow it.
    const row =
      injected.length > 0 || body.takesDone ? padded(this.attempt.args, plan.argumentCount) : this.attempt.args;
    const args = [...row, ...injected];
    const call: Call = { ...body, kind: 'test', self: this.self, args, declarationError: test.asyncError };
    const run = async (): Promise<void> => {
      this.hookMismatches = this.takeMismatches();
      const thrown = await this.invoke(call).then(
        () => [],
        (error: unknown) => [error],
      );
      const mismatches = this.takeMismatches();
      this.hasBodyMismatched = mismatches.length > 0;
      // Only the first is thrown on, and an abort in that place would hide a mismatch that came before it.
      this.bodyErrors = thrown.some(abortOf) ? [...mismatches, ...thrown] : [...thrown, ...mismatches];
      if (this.bodyErrors.length > 0) throw this.bodyErrors[0];
    };
    return { timeout: body.timeout, run };
  }

  async bodyFinished(): Promise<void> {
    const { attempt } = this;
    const { test } = this.extended;
    const wasSwallowed = attempt.errors.length === 0 && this.bodyErrors.length > 0;
    if (this.expectedToFail || wasSwallowed) attempt.mayHaveMissedSnapshots = true;
    // Error handlers were offered the first error alone, so they cannot have swallowed the others.
    for (const error of this.bodyErrors.slice(1))
      if (!isAsExpected(this.expectedToFail, error)) attempt.addError(error);
    const failures = attempt.errors.filter((each) => !abortOf(each));
    // The snapshots of a test that is expected to fail must not be saved as right. And Jest fails a run for any mismatch
    // that it has counted, even one that an error handler has swallowed or turned into a skip.
    if (this.expectedToFail || (this.hasBodyMismatched && failures.length === 0)) this.snapshots.undo(attempt, test);
    if (attempt.errors.length === 0) await this.jest.announce({ name: 'test_fn_success', test });
    else if (failures.length > 0) await this.announceFailure({ name: 'test_fn_failure', test, error: failures[0] });
  }

  async collectUncaught(): Promise<void> {
    const { plan, test } = this.extended;
    if (this.jest.waitsForRejections) await sleep(0);
    this.uncaughtErrors.recordRejections(this.attempt);
    // Before 30.5, Jest may have put another concurrent test's error here, and a retry of this one must not clear that.
    if (plan.concurrent && !this.jest.hasTestIdentity()) return;
    // Jest 30 keeps rejections apart until a step ends, in case they are handled by then.
    const rejections = [...(test.unhandledRejectionErrorByPromise?.values() ?? [])].map((error) => [error]);
    test.unhandledRejectionErrorByPromise?.clear();
    for (const entry of [...test.errors.splice(0), ...rejections])
      this.attempt.addError(toError(entry, test.asyncError));
  }

  collectAssertionFailures(): void {
    const { attempt } = this;
    const { expect } = this.jest.globals;
    for (const mismatch of [...this.hookMismatches, ...this.takeMismatches()]) attempt.addError(mismatch);
    // Extracting these also resets the count of assertions, which Jest has yet to put into the result.
    const { numPassingAsserts } = expect.getState();
    const unmet = expect.extractExpectedAssertionsErrors();
    expect.setState({ numPassingAsserts });
    const ranToTheEnd = attempt.errors.length === 0 && this.bodyErrors.length === 0;
    if (ranToTheEnd) for (const { error } of unmet) attempt.addError(error);
  }

  async endBeforeRetry(): Promise<void> {
    const { attempt } = this;
    const { test } = this.extended;
    const entries = attempt.errors.map((error) => [error, test.asyncError]);
    attempt.end(entries.map((entry) => toError(entry, test.asyncError)));
    this.snapshots.undo(attempt, test);
    // The environment hears of a retry as it does under jest.retryTimes, so that each attempt has a start and an end.
    await this.announceWithErrors({ name: 'test_done', test }, entries);
    await this.jest.announce({ name: 'test_retry', test });
    test.invocations += 1;
    await this.jest.announce({ name: 'test_start', test });
    await this.jest.announce({ name: 'test_started', test });
  }

  /** Jest has one list of snapshot mismatches. Those from before this attempt or from other tests stay on it. */
  private takeMismatches(): Error[] {
    const { plan } = this.extended;
    const { expect } = this.jest.globals;
    const { suppressedErrors } = expect.getState();
    const isOwn = (error: Error): boolean =>
      !this.earlierMismatches.includes(error) && (!plan.concurrent || error.message.includes(plan.fullName));
    expect.setState({ suppressedErrors: suppressedErrors.filter((error) => !isOwn(error)) });
    return suppressedErrors.filter(isOwn);
  }

  /** An assumption that fails in a callback leaves done uncalled. The step then ends with that abort, not the timeout. */
  private async invoke(call: Call): Promise<void> {
    const { errors } = this.extended.test;
    await invoke(call, this.attempt, this.jest).catch((error: unknown) => {
      this.jest.file.noteSecrets();
      const position = isDoneTimeout(error) ? errors.findIndex(isAbort) : -1;
      throw position < 0 ? error : errors.splice(position, 1)[0];
    });
  }

  private announceFailure(event: HookEvent | TestEvent): Promise<void> {
    return this.announceWithErrors(event, [[event.error, this.extended.test.asyncError]]);
  }

  /** Environments look for errors on the test, where circus would have put them by now. */
  private async announceWithErrors(event: HookEvent | TestEvent, entries: readonly CircusError[]): Promise<void> {
    const { test } = this.extended;
    test.errors.push(...entries);
    await this.jest.announce(event);
    test.errors = test.errors.filter((each) => !entries.includes(each));
  }

  private hookSteps(blocks: readonly CircusBlock[], type: CircusHook['type']): Step[] {
    const { jest } = this;
    const { plan, test } = this.extended;
    const isRun = (hook: CircusHook): boolean => (plan.concurrent ? !!hook.isOfClass : hook !== jest.resetHook);
    const hooks = blocks.flatMap((block) => block.hooks.filter((hook) => hook.type === type && isRun(hook)));
    return hooks.map((hook) => {
      const call = hookCall(hook, this.self, jest);
      const run = async (): Promise<void> => {
        await jest.announce({ name: 'hook_start', hook });
        await this.invoke(call).catch(async (error: unknown) => {
          await this.announceFailure({ name: 'hook_failure', hook, test, error });
          throw error;
        });
        await jest.announce({ name: 'hook_success', hook, test });
      };
      return { timeout: call.timeout, run };
    });
  }
}
