import { abortOf } from '../../../support/errors/abort';
import type { Step } from '../../../engine/execution/execution';
import type { Attempt } from '../../../engine/execution/test-run';
import type { RunRecord } from '../../../engine/results/result';
import type { TreeNode } from '../../../engine/state/plan';
import { errorIn, errorText, isAbort, isDoneTimeout } from '../circus/errors';
import { type Call, invoke, padded } from './invoke';
import type { JestFile } from '../jest-file';
import type { CircusBlock, CircusError, CircusHook, CircusTest, HookEvent, TestEvent } from '../circus/shapes';
import type { SnapshotUndo } from '../snapshots/undo';

/** A test that we run ourselves, as it was before circus was told to stand back. */
export interface OwnTest {
  readonly node: TreeNode;
  readonly test: CircusTest;
  readonly body: Pick<Call, 'fn' | 'takesDone' | 'timeout'>;
  readonly failing: boolean;
  /** The most arguments that any case of the test has. */
  readonly width: number;
}

export function hookCall(hook: CircusHook, self: object, { state }: JestFile): Call {
  const { fn, asyncError: site } = hook;
  return {
    kind: 'hook',
    fn,
    self,
    args: [],
    takesDone: fn.length > 0,
    timeout: hook.timeout || state.testTimeout,
    site,
  };
}

/** One attempt, by circus's rules for hooks, assertion counts and snapshots. */
export class CircusAttempt implements Attempt {
  readonly expectedToFail: boolean | string;
  readonly beforeEach: readonly Step[];
  readonly afterEach: readonly Step[];
  private readonly self = Object.create(null) as object;
  /** A snapshot mismatch does not throw, so one body can have several failures. */
  private bodyErrors: unknown[] = [];
  private hookMismatches: Error[] = [];
  private readonly earlierMismatches: readonly Error[];

  constructor(
    private readonly own: OwnTest,
    private readonly jest: JestFile,
    private readonly record: () => RunRecord,
    private readonly snapshots: SnapshotUndo,
  ) {
    this.expectedToFail = own.node.options.expectedToFail || own.failing;
    this.earlierMismatches = [...jest.globals.expect.getState().suppressedErrors];
    const innermostFirst: CircusBlock[] = [];
    for (let block: CircusBlock | undefined = own.test.parent; block && !own.node.concurrent; block = block.parent) {
      innermostFirst.push(block);
    }
    this.afterEach = this.hookSteps(innermostFirst, 'afterEach');
    this.beforeEach = this.hookSteps(innermostFirst.toReversed(), 'beforeEach');
  }

  prepare(): void {
    const { node } = this.own;
    this.snapshots.begin(node);
    if (node.concurrent) return;
    this.jest.enterTestCode();
    this.jest.resetHook?.fn();
    this.jest.globals.expect.setState({ numPassingAsserts: 0, testFailing: Boolean(this.expectedToFail) });
  }

  /** Circus announces the body even when a hook has failed, and Allure starts a test's result there. */
  bodyIsDue(): Promise<void> {
    return this.jest.announce({ name: 'test_fn_start', test: this.own.test });
  }

  body(injected: readonly unknown[]): Step {
    const { node, test, body, width } = this.own;
    // A short row must not move the values that follow it.
    const row = injected.length > 0 || body.takesDone ? padded(node.args, width) : node.args;
    const call: Call = { ...body, kind: 'test', self: this.self, args: [...row, ...injected], site: test.asyncError };
    const run = async (): Promise<void> => {
      this.hookMismatches = this.takeMismatches();
      const thrown = await this.invoke(call).then(
        () => [],
        (error: unknown) => [error],
      );
      // A real failure beats an abort.
      this.bodyErrors = thrown.some(abortOf)
        ? [...this.takeMismatches(), ...thrown]
        : [...thrown, ...this.takeMismatches()];
      if (this.bodyErrors.length > 0) throw this.bodyErrors[0];
    };
    return { timeout: body.timeout, run };
  }

  async bodyFinished(): Promise<void> {
    const { node, test } = this.own;
    if (this.expectedToFail || (node.errors.length === 0 && this.bodyErrors.length > 0)) this.record().cutShort = true;
    // What a test that is known to be wrong saw must not be written down as right.
    if (this.expectedToFail) this.snapshots.undo(node, test);
    // Handlers were offered the first error alone.
    else node.errors = [...node.errors, ...this.bodyErrors.slice(1)];
    const failures = node.errors.filter((each) => !abortOf(each));
    if (node.errors.length === 0) await this.jest.announce({ name: 'test_fn_success', test });
    else if (failures.length > 0) await this.announceFailure({ name: 'test_fn_failure', test, error: failures[0] });
  }

  gatherErrors(): void {
    const { node, test } = this.own;
    const { expect } = this.jest.globals;
    const { numPassingAsserts, currentTestIdentity } = expect.getState();
    // Older Jest cannot tell which concurrent test an uncaught error is from, so no retry may clear it.
    const uncaught = node.concurrent && !currentTestIdentity ? [] : test.errors.splice(0);
    const onTheSide = [
      ...uncaught.map((entry) => errorIn(entry, test.asyncError)),
      ...this.hookMismatches,
      ...this.takeMismatches(),
    ];
    node.errors = [...node.errors, ...onTheSide];
    const unmet = expect.extractExpectedAssertionsErrors();
    expect.setState({ numPassingAsserts });
    const ranToTheEnd = node.errors.length === 0 && this.bodyErrors.length === 0;
    if (ranToTheEnd) node.errors = unmet.map(({ error }) => error);
  }

  async discard(): Promise<void> {
    const { node, test } = this.own;
    const entries = node.errors.map((error) => [error, test.asyncError]);
    this.record().failedAttempts.push(errorText(entries, test.asyncError));
    this.snapshots.undo(node, test);
    // The environment hears of a retry as it does under jest.retryTimes, so that each attempt has a start and an end.
    await this.announceWithErrors({ name: 'test_done', test }, entries);
    await this.jest.announce({ name: 'test_retry', test });
    test.invocations += 1;
    await this.jest.announce({ name: 'test_start', test });
    await this.jest.announce({ name: 'test_started', test });
  }

  /** Jest has one list of snapshot mismatches. Those from before this attempt or from other tests stay on it. */
  private takeMismatches(): Error[] {
    const { node } = this.own;
    const { expect } = this.jest.globals;
    const { suppressedErrors } = expect.getState();
    const isOwn = (error: Error): boolean =>
      !this.earlierMismatches.includes(error) && (!node.concurrent || error.message.includes(node.fullName));
    expect.setState({ suppressedErrors: suppressedErrors.filter((error) => !isOwn(error)) });
    return suppressedErrors.filter(isOwn);
  }

  /** An assumption that fails in a callback leaves done uncalled; the abort is then the real end of the step. */
  private async invoke(call: Call): Promise<void> {
    const { errors } = this.own.test;
    await invoke(call, this.jest).catch((error: unknown) => {
      this.jest.file.noteSecrets();
      const position = isDoneTimeout(error) ? errors.findIndex(isAbort) : -1;
      throw position < 0 ? error : errors.splice(position, 1)[0];
    });
  }

  private announceFailure(event: HookEvent | TestEvent): Promise<void> {
    return this.announceWithErrors(event, [[event.error, this.own.test.asyncError]]);
  }

  /** Environments look for errors on the test, where circus would have put them by now. */
  private async announceWithErrors(event: HookEvent | TestEvent, entries: readonly CircusError[]): Promise<void> {
    const { test } = this.own;
    test.errors.push(...entries);
    await this.jest.announce(event);
    test.errors = test.errors.filter((each) => !entries.includes(each));
  }

  private hookSteps(blocks: readonly CircusBlock[], type: CircusHook['type']): Step[] {
    const { jest } = this;
    const { test } = this.own;
    const hooks = blocks.flatMap((block) =>
      block.hooks.filter((hook) => hook.type === type && hook !== jest.resetHook),
    );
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
