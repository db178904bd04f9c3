import { abortOf } from '../errors/abort';
import type { Step } from '../execution/stage';
import type { Attempt } from '../execution/test-run';
import type { RunRecord } from '../results/result';
import type { TreeNode } from '../tree/node';
import { errorIn, errorText } from './errors';
import { type Call, invoke } from './invoke';
import type { JestFile } from './jest-file';
import type { CircusBlock, CircusHook, CircusTest } from './shapes';
import type { SnapshotUndo } from './snapshots';

/** A test that we run ourselves, as it was before circus was told to stand back. */
export interface OwnTest {
  readonly node: TreeNode;
  readonly test: CircusTest;
  readonly body: Pick<Call, 'fn' | 'takesDone' | 'timeout'>;
  readonly failing: boolean;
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

  constructor(
    private readonly own: OwnTest,
    private readonly jest: JestFile,
    private readonly record: () => RunRecord,
    private readonly snapshots: SnapshotUndo,
  ) {
    this.expectedToFail = own.node.options.expectedToFail || own.failing;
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

  body(injected: readonly unknown[]): Step {
    const { node, test, body } = this.own;
    const call: Call = {
      ...body,
      kind: 'test',
      self: this.self,
      args: [...node.args, ...injected],
      site: test.asyncError,
    };
    const run = async (): Promise<void> => {
      await this.jest.announce({ name: 'test_fn_start', test });
      const thrown = await invoke(call, this.jest).then(
        () => [],
        (error: unknown) => [error],
      );
      const errors = [...this.takeSideErrors(), ...thrown];
      // A real failure beats an abort.
      this.bodyErrors = [...errors.filter((error) => !abortOf(error)), ...errors.filter(abortOf)];
      if (errors.length > 0) throw this.bodyErrors[0];
    };
    return { timeout: body.timeout, run };
  }

  async bodyFinished(): Promise<void> {
    const { node, test } = this.own;
    const [error] = node.errors;
    const failed = node.errors.length > 0;
    if (failed) node.errors = [...node.errors, ...this.bodyErrors.slice(1)];
    else if (this.bodyErrors.length > 0) this.record().cutShort = true;
    if (this.expectedToFail) {
      // What a test that is known to be wrong saw must not be written down as right.
      this.snapshots.undo(node, test);
      this.record().cutShort = true;
    }
    const failure = failed && !abortOf(error);
    await this.jest.announce(failure ? { name: 'test_fn_failure', test, error } : { name: 'test_fn_success', test });
  }

  gatherErrors(): void {
    const { node } = this.own;
    const { expect } = this.jest.globals;
    node.errors = [...node.errors, ...this.takeSideErrors()];
    const { numPassingAsserts } = expect.getState();
    const unmet = expect.extractExpectedAssertionsErrors();
    expect.setState({ numPassingAsserts });
    const ranToTheEnd = node.errors.length === 0 && this.bodyErrors.length === 0;
    if (ranToTheEnd) node.errors = unmet.map(({ error }) => error);
  }

  discard(): void {
    const { node, test } = this.own;
    this.record().failedAttempts.push(
      errorText(
        node.errors.map((error) => [error]),
        test.asyncError,
      ),
    );
    this.snapshots.undo(node, test);
    test.invocations += 1;
  }

  /** Snapshot mismatches, and the uncaught errors that circus has put down to this test. */
  private takeSideErrors(): unknown[] {
    const { test } = this.own;
    const { expect } = this.jest.globals;
    const { suppressedErrors } = expect.getState();
    expect.setState({ suppressedErrors: [] });
    return [...test.errors.splice(0).map((entry) => errorIn(entry, test.asyncError)), ...suppressedErrors];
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
        await invoke(call, jest).catch(async (error: unknown) => {
          await jest.announce({ name: 'hook_failure', hook, test, error });
          throw error;
        });
        await jest.announce({ name: 'hook_success', hook, test });
      };
      return { timeout: call.timeout, run };
    });
  }
}
