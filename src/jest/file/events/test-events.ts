import { closeResources, notifyWatchers } from '../../../engine/execution/callbacks';
import { runningTest } from '../../../engine/execution/execution';
import { unmetDependency } from '../../../engine/planning/order/order';
import { hasMetadata, metadataOf } from '../../../engine/results/metadata';
import type { TreeNode, Verdict } from '../../../engine/state/plan';
import { skipVerdict } from '../../../engine/state/verdict';
import { entryAt, errorIn, errorText, isAbort } from '../circus/errors';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import { type OwnRuns, stageFor } from '../extended/extended-tests';
import type { CircusError, CircusTest } from '../circus/shapes';
import { testsUnder } from '../circus/tests-under';
import { enforceVerdicts, type LateVerdicts } from '../planned/verdicts';
import { weighErrors } from './shown-errors';

function isWatched({ applied }: TreeNode): boolean {
  return applied.extensions.some(({ onResult }) => onResult);
}

/** What happens as circus goes through each test. The usual case allocates nothing and returns no promise. */
export class TestEvents {
  /** How a test that had started came to be skipped. */
  readonly aborts = new Map<TreeNode, Verdict>();
  /** The failure of each test's last attempt, in case Jest tries again. */
  private readonly lastFailures = new Map<TreeNode, readonly CircusError[]>();
  private readonly thrownAborts = new Map<TreeNode, Error>();
  /** Tests that circus has been led to think are concurrent, with what they really are. */
  private readonly disguised = new Map<CircusTest, boolean>();

  constructor(
    private readonly jest: JestFile,
    private readonly mirror: Mirror,
    private readonly ownRuns: OwnRuns,
    private readonly lateVerdicts: LateVerdicts,
  ) {}

  noteAbort(node: TreeNode, signal: Error): void {
    this.thrownAborts.set(node, signal);
  }

  start(test: CircusTest): void {
    const node = this.mirror.nodeOf(test);
    if (test.invocations > 1 && test.status !== null) this.startAgain(node, test);
    const unmet = node.options.dependsOn && !node.verdict ? unmetDependency(node) : undefined;
    if (unmet) this.lateVerdicts.give(node, skipVerdict(node, 'disabled', unmet));
    // A retry has cleared its errors.
    else if (node.verdict?.outcome === 'failed') enforceVerdicts(node, this.mirror);
  }

  /** Jest 30 puts a late uncaught error on the test that it came from, where a skip would hide it. */
  failLateErrors(): void {
    for (const test of testsUnder(this.jest.state.rootDescribeBlock)) {
      if (test.status !== 'skip' || test.errors.every(isAbort)) continue;
      const node = this.mirror.nodeOf(test);
      if ((this.aborts.get(node) ?? node.verdict)?.outcome === 'aborted') test.status = 'done';
    }
  }

  skipped(test: CircusTest): Promise<void> | undefined {
    const node = this.mirror.nodeOf(test);
    const { verdict } = node;
    if (this.jest.planOnly || verdict?.outcome !== 'disabled' || verdict.condition === 'only' || !isWatched(node))
      return undefined;
    return this.notify(node, verdict, undefined);
  }

  /** Circus lists a test's each-hooks right after this event, and lists none for a concurrent test. */
  started(test: CircusTest): Promise<void> | undefined {
    const isOwn = this.ownRuns.has(test) && test.errors.length === 0;
    const { verdict, concurrent } = this.mirror.nodeOf(test);
    if (!isOwn && !verdict && !concurrent) return undefined;
    this.disguised.set(test, test.concurrent);
    test.concurrent = true;
    return isOwn ? this.ownRuns.started(test) : undefined;
  }

  bodyStarts(test: CircusTest): void {
    test.concurrent = this.disguised.get(test) ?? test.concurrent;
    this.disguised.delete(test);
  }

  /** After a body or each-hook that circus ran: shows its errors to `currentTest()`, and prepares for an abort. */
  stepEnded(test: CircusTest, bodyPassed: boolean): void {
    const { expect } = this.jest.globals;
    const { suppressedErrors } = expect.getState();
    if (test.errors.length + suppressedErrors.length + this.thrownAborts.size === 0) return;
    const node = this.mirror.nodeOf(test);
    const hidden = bodyPassed && test.failing ? this.thrownAborts.get(node) : undefined;
    if (hidden) test.errors.push([hidden, test.asyncError]);
    node.errors = [...test.errors, ...suppressedErrors].map((entry) => errorIn(entry));
    if (test.errors.some(isAbort)) expect.setState({ expectedAssertionsNumber: null, isExpectingAssertions: false });
  }

  done(test: CircusTest): Promise<void> | undefined {
    const node = this.mirror.nodeOf(test);
    this.ownRuns.finished(test);
    this.thrownAborts.delete(node);
    if (node.resources || isWatched(node) || hasMetadata(node)) return this.cleanUp(node, test);
    this.conclude(node, test);
    return undefined;
  }

  private startAgain(node: TreeNode, test: CircusTest): void {
    const failure = this.lastFailures.get(node);
    if (failure) this.mirror.recordOf(node).failedAttempts.push(errorText(failure, test.asyncError));
    this.aborts.delete(node);
    node.startNextAttempt();
  }

  private async cleanUp(node: TreeNode, test: CircusTest): Promise<void> {
    const before = node.errors.length;
    await runningTest.run(node, async () => {
      if (hasMetadata(node) && !node.verdict) {
        this.jest.enterTestCode();
        const { properties, errors } = await metadataOf(node);
        this.mirror.recordOf(node).properties = properties;
        node.errors = [...node.errors, ...errors];
      }
      await closeResources(stageFor(node, this.jest));
    });
    test.errors.push(...node.errors.slice(before).map((error) => entryAt(error, test.asyncError)));
    this.conclude(node, test);
    const [first] = test.errors;
    const verdict = this.aborts.get(node) ?? node.verdict;
    await this.notify(node, verdict, first === undefined ? undefined : errorIn(first, test.asyncError));
  }

  private conclude(node: TreeNode, test: CircusTest): void {
    if (test.errors.length > 0) this.weigh(node, test);
    node.outcome = test.errors.length > 0 ? 'failed' : test.status === 'skip' ? 'aborted' : 'passed';
    if (node.outcome === 'failed') this.lastFailures.set(node, test.errors);
    else this.lastFailures.delete(node);
  }

  private weigh(node: TreeNode, test: CircusTest): void {
    const weighed = weighErrors(node, test);
    if (Array.isArray(weighed)) return void (test.errors = weighed);
    const earlier = this.mirror.recordIfAny(node)?.failedAttempts.at(-1);
    // Nor does a retry that aborts excuse the failure before it.
    if (earlier !== undefined)
      return void (test.errors = [{ message: earlier, stack: earlier }, ...test.errors.filter(isAbort)]);
    const verdict = skipVerdict(node, 'aborted', weighed);
    this.aborts.set(node, verdict);
    test.errors = verdict.outcome === 'failed' ? [entryAt(verdict.error, test.asyncError)] : [];
    if (verdict.outcome !== 'failed') test.status = 'skip';
    return undefined;
  }

  /** As in JUnit, watchers hear nothing of the tests in a block that was never entered. */
  private async notify(node: TreeNode, verdict: Verdict | undefined, error: unknown): Promise<void> {
    const outcome = node.outcome ?? 'disabled';
    const outer = node.path().slice(0, -1);
    if (outcome === 'deselected' || outer.some((block) => block.verdict ?? block.errors.length > 0)) return;
    const result = { outcome, reason: verdict?.reason, condition: verdict?.condition, error };
    await runningTest.run(node, () => notifyWatchers(stageFor(node, this.jest), result));
  }
}
