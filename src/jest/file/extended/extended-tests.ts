import { NO_TIME_LIMIT } from '../../../support/async/time-limit';
import { runningTest, type Stage } from '../../../engine/execution/execution';
import { runTest } from '../../../engine/execution/test-run';
import type { TreeNode } from '../../../engine/state/plan';
import { CircusAttempt, type OwnTest } from './circus-steps';
import { entryAt } from '../circus/errors';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import type { CircusTest } from '../circus/shapes';
import { SnapshotUndo } from '../snapshots/undo';

export function stageFor(node: TreeNode, jest: JestFile, timeout: number = 0): Stage {
  return { node, timeout: Math.max(timeout, jest.state.testTimeout), enter: () => jest.enterTestCode() };
}

/**
 * Tests with extensions or fixtures. Circus has no place for code between its hooks, nor for a retry in place, so
 * each of these becomes one function that runs its hooks, body and retries.
 */
export class OwnRuns {
  private readonly tests = new Map<CircusTest, OwnTest>();
  /** Before Jest 30.2, the time taken by each concurrent test that has run ahead of circus. */
  private readonly ranAhead = new Map<CircusTest, number>();
  private readonly running = new Set<CircusTest>();
  private snapshots: SnapshotUndo | undefined;

  constructor(
    private readonly jest: JestFile,
    private readonly mirror: Mirror,
  ) {}

  has(test: CircusTest): boolean {
    return this.tests.has(test);
  }

  /** Whether we tell the environment of this test's body. One that has failed before it starts is left to circus. */
  announces(test: CircusTest): boolean {
    return this.running.has(test);
  }

  takeOver(node: TreeNode, test: CircusTest, takesDone: boolean, width: number): void {
    const body = { fn: test.fn, takesDone, timeout: test.timeout || this.jest.state.testTimeout };
    const own = { node, test, body, failing: test.failing, width };
    this.tests.set(test, own);
    test.timeout = NO_TIME_LIMIT;
    test.fn = (): Promise<void> => this.report(own);
    // Older Jest would start it before its block's beforeAll hooks.
    if (this.jest.jest.startsConcurrentTestsEarly) test.concurrent = false;
  }

  /** Circus must not invert a result that we have inverted already. */
  async started(test: CircusTest): Promise<void> {
    test.failing = false;
    this.running.add(test);
    const { node } = this.tests.get(test) as OwnTest;
    const isFirstOfGroup = node.concurrent && !this.ranAhead.has(test) && test.status === null;
    if (isFirstOfGroup && this.jest.jest.startsConcurrentTestsEarly) await this.runAhead(test);
  }

  finished(test: CircusTest): void {
    this.running.delete(test);
    test.failing = this.tests.get(test)?.failing ?? test.failing;
    test.duration = this.ranAhead.get(test) ?? test.duration;
    this.ranAhead.delete(test);
  }

  private run(own: OwnTest): Promise<void> {
    const { jest, mirror } = this;
    const snapshots = (this.snapshots ??= new SnapshotUndo(jest.globals.expect.getState().snapshotState));
    const nextAttempt = (): CircusAttempt => new CircusAttempt(own, jest, () => mirror.recordOf(own.node), snapshots);
    return runningTest.run(own.node, () => runTest(stageFor(own.node, jest, own.body.timeout), nextAttempt));
  }

  /** The last error is thrown, so that circus and its other handlers see a test that failed. */
  private async report(own: OwnTest): Promise<void> {
    const { node, test } = own;
    if (!this.ranAhead.has(test)) await this.run(own);
    const entries = node.errors.map((error) => entryAt(error, test.asyncError));
    const last = entries.pop() as [unknown] | undefined;
    test.errors.push(...entries);
    if (last) throw last[0];
  }

  /** Runs a block's concurrent tests together, as later Jest does; circus then collects their results in turn. */
  private async runAhead(first: CircusTest): Promise<void> {
    const { expect } = this.jest.globals;
    const waiting = first.parent.children.flatMap((child) => {
      const own = child.type === 'test' ? this.tests.get(child) : undefined;
      return own?.node.concurrent && !own.node.verdict && own.test.errors.length === 0 ? [own] : [];
    });
    const { currentConcurrentTestName: jestsName } = expect.getState();
    expect.setState({ currentConcurrentTestName: () => runningTest.getStore()?.fullName ?? jestsName?.() });
    const queue = waiting.values();
    const work = async (): Promise<void> => {
      for (const own of queue) {
        const start = Date.now();
        await this.run(own);
        this.ranAhead.set(own.test, Date.now() - start);
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.jest.state.maxConcurrency, waiting.length) }, work));
    // Circus puts any uncaught error on the first test, and then does not ask for that test's own.
    const { errors } = this.mirror.nodeOf(first);
    if (first.errors.length > 0) first.errors.push(...errors.map((error) => entryAt(error, first.asyncError)));
  }
}
