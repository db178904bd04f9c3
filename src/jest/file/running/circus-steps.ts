import { type ExpectedFailure, isAsExpected } from '../../../api/controls/expected-failure';
import type { Step } from '../../../engine/execution/execution';
import type { TestSteps } from '../../../engine/execution/test-run';
import type { AttemptRecord } from '../../../engine/state/attempt-record';
import type { Plan } from '../../../engine/state/plan';
import { sleep } from '../../../support/async/deadline';
import { abortOf } from '../../../support/errors/abort';
import { isAbort, isDoneTimeout, toError } from '../../internals/circus/errors';
import type {
  CircusBlock,
  CircusError,
  CircusHook,
  CircusTest,
  HookEvent,
  TestEvent,
} from '../../internals/circus/shapes';
import type { SnapshotUndo } from '../../internals/circus/snapshots';
import { addErrors, removeErrors, setResult, takeErrors } from '../../internals/circus/tests';
import type { JestFile } from '../jest-file';
import { type Call, hookCall, invoke, padded } from './invoke';
import type { UncaughtErrors } from './uncaught-errors';

/** A test that we run, as it was before we replaced its function. */
export interface TakenOverTest {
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
    private readonly taken: TakenOverTest,
    private readonly attempt: AttemptRecord,
    private readonly file: JestFile,
    private readonly snapshots: SnapshotUndo,
    private readonly uncaughtErrors: UncaughtErrors,
  ) {
    const { plan, test, failing } = taken;
    this.expectedToFail = plan.options.expectedToFail || failing;
    this.earlierMismatches = [...file.circus.mismatches];
    const innermostFirst: CircusBlock[] = [];
    for (let block: CircusBlock | undefined = test.parent; block; block = block.parent) innermostFirst.push(block);
    this.afterEach = this.hookSteps(innermostFirst, 'afterEach');
    this.beforeEach = this.hookSteps(innermostFirst.toReversed(), 'beforeEach');
  }

  prepare(): void {
    this.snapshots.begin(this.attempt);
    if (this.taken.plan.concurrent) return;
    const { circus } = this.file;
    circus.enterTestCode();
    circus.state.rootDescribeBlock.hooks.find((hook) => circus.isResetHook(hook))?.fn();
    circus.startAssertions(Boolean(this.expectedToFail));
  }

  /** Circus announces the body even when a hook has failed, and Allure starts a test's result there. */
  announceBodyStart(): Promise<void> {
    return this.file.announce({ name: 'test_fn_start', test: this.taken.test });
  }

  body(injected: readonly unknown[]): Step {
    const { plan, test, body } = this.taken;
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
    const { test } = this.taken;
    const wasSwallowed = attempt.errors.length === 0 && this.bodyErrors.length > 0;
    if (this.expectedToFail || wasSwallowed) attempt.mayHaveMissedSnapshots = true;
    // Error handlers were offered the first error alone, so they cannot have swallowed the others.
    for (const error of this.bodyErrors.slice(1))
      if (!isAsExpected(this.expectedToFail, error)) attempt.addError(error);
    const failures = attempt.errors.filter((each) => !abortOf(each));
    // The snapshots of a test that is expected to fail must not be saved as right. And Jest fails a run for any mismatch
    // that it has counted, even one that an error handler has swallowed or turned into a skip.
    if (this.expectedToFail || (this.hasBodyMismatched && failures.length === 0)) this.snapshots.undo(attempt, test);
    if (attempt.errors.length === 0) await this.file.announce({ name: 'test_fn_success', test });
    else if (failures.length > 0) await this.announceFailure({ name: 'test_fn_failure', test, error: failures[0] });
  }

  async collectUncaught(): Promise<void> {
    const { plan, test } = this.taken;
    if (this.file.globalConfig.waitForUnhandledRejections) await sleep(0);
    this.uncaughtErrors.recordRejections(this.attempt);
    // Before 30.5, Jest may have put another concurrent test's error here, and a retry of this one must not clear that.
    if (plan.concurrent && !this.file.circus.can.knowsRunningTest) return;
    for (const entry of takeErrors(test)) this.attempt.addError(toError(entry, test.asyncError));
  }

  collectAssertionFailures(): void {
    const { attempt } = this;
    for (const mismatch of [...this.hookMismatches, ...this.takeMismatches()]) attempt.addError(mismatch);
    const unmet = this.file.circus.takeUnmetAssertions();
    const ranToTheEnd = attempt.errors.length === 0 && this.bodyErrors.length === 0;
    if (ranToTheEnd) for (const error of unmet) attempt.addError(error);
  }

  async endBeforeRetry(): Promise<void> {
    const { attempt } = this;
    const { test } = this.taken;
    const entries = attempt.errors.map((error) => [error, test.asyncError]);
    attempt.end(entries.map((entry) => toError(entry, test.asyncError)));
    this.snapshots.undo(attempt, test);
    // The environment hears of a retry as it does under jest.retryTimes, so that each attempt has a start and an end.
    await this.announceWithErrors({ name: 'test_done', test }, entries);
    await this.file.announce({ name: 'test_retry', test });
    setResult(test, { invocations: test.invocations + 1 });
    await this.file.announce({ name: 'test_start', test });
    await this.file.announce({ name: 'test_started', test });
  }

  /** Jest has one list of snapshot mismatches. Those from before this attempt or from other tests stay on it. */
  private takeMismatches(): Error[] {
    const { plan } = this.taken;
    const { circus } = this.file;
    const { mismatches } = circus;
    const isOwn = (error: Error): boolean =>
      !this.earlierMismatches.includes(error) && (!plan.concurrent || error.message.includes(plan.fullName));
    circus.mismatches = mismatches.filter((error) => !isOwn(error));
    return mismatches.filter(isOwn);
  }

  /** An assumption that fails in a callback leaves done uncalled. The step then ends with that abort, not the timeout. */
  private async invoke(call: Call): Promise<void> {
    const { test } = this.taken;
    await invoke(call, this.attempt, this.file).catch((error: unknown) => {
      this.file.noteSecrets();
      const abort = isDoneTimeout(error) ? test.errors.find(isAbort) : undefined;
      removeErrors(test, (each) => each === abort);
      throw abort ?? error;
    });
  }

  private announceFailure(event: HookEvent | TestEvent): Promise<void> {
    return this.announceWithErrors(event, [[event.error, this.taken.test.asyncError]]);
  }

  /** Environments look for errors on the test, where circus would have put them by now. */
  private async announceWithErrors(event: HookEvent | TestEvent, entries: readonly CircusError[]): Promise<void> {
    const { test } = this.taken;
    addErrors(test, entries);
    await this.file.announce(event);
    removeErrors(test, (each) => entries.includes(each));
  }

  private hookSteps(blocks: readonly CircusBlock[], type: CircusHook['type']): Step[] {
    const { file } = this;
    const { plan, test } = this.taken;
    const isRun = (hook: CircusHook): boolean => (plan.concurrent ? !!hook.isOfClass : !file.circus.isResetHook(hook));
    const hooks = blocks.flatMap((block) => block.hooks.filter((hook) => hook.type === type && isRun(hook)));
    return hooks.map((hook) => {
      const call = hookCall(hook, this.self, file);
      const run = async (): Promise<void> => {
        await file.announce({ name: 'hook_start', hook });
        await this.invoke(call).catch(async (error: unknown) => {
          await this.announceFailure({ name: 'hook_failure', hook, test, error });
          throw error;
        });
        await file.announce({ name: 'hook_success', hook, test });
      };
      return { timeout: call.timeout, run };
    });
  }
}
