import { abortOf } from '../errors/abort';
import { dropOwnFrames } from '../errors/stack';
import { closeResources, notifyWatchers } from '../execution/callbacks';
import { runningTest } from '../execution/stage';
import { unmetDependency } from '../plan/order';
import { hasMetadata, metadataOf } from '../results/metadata';
import type { TreeNode, Verdict } from '../tree/node';
import { skipVerdict } from '../tree/verdicts';
import { enforceVerdicts } from './apply-plan';
import { entryAt, errorIn, errorText, thrownIn, withOrigin } from './errors';
import type { JestFile } from './jest-file';
import type { Mirror } from './mirror';
import { type OwnRuns, stageFor } from './own-runs';
import type { CircusError, CircusTest } from './shapes';

function isAbort(entry: CircusError): boolean {
  return abortOf(thrownIn(entry)) !== undefined;
}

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
  ) {}

  noteAbort(node: TreeNode, signal: Error): void {
    this.thrownAborts.set(node, signal);
  }

  start(test: CircusTest): void {
    const node = this.mirror.nodeOf(test);
    if (test.invocations > 1 && test.status !== null) this.startAgain(node, test);
    const unmet = node.options.dependsOn && !node.verdict ? unmetDependency(node) : undefined;
    if (!unmet) return;
    node.verdict = skipVerdict(node, 'disabled', unmet);
    enforceVerdicts(node, this.mirror);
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
    node.errors = [...test.errors, ...suppressedErrors].map((entry) => errorIn(entry, test.asyncError));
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
    node.attempt += 1;
    node.errors = [];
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
    if (test.errors.length > 0) this.weighErrors(node, test);
    node.outcome = test.errors.length > 0 ? 'failed' : test.status === 'skip' ? 'aborted' : 'passed';
    if (node.outcome === 'failed') this.lastFailures.set(node, test.errors);
    else this.lastFailures.delete(node);
  }

  /** Aborts alone skip the test. A real failure beats them, and goes first. */
  private weighErrors(node: TreeNode, test: CircusTest): void {
    const site = test.asyncError;
    const aborts = test.errors.filter(isAbort);
    const abort = abortOf(thrownIn(aborts[0]));
    // An assumption that fails in a callback leaves done uncalled.
    const isConsequence = (entry: CircusError): boolean =>
      abort !== undefined &&
      /^Exceeded timeout .* for a test while waiting for `done/.test(errorIn(entry, site).message);
    const failures = test.errors.filter((entry) => !isAbort(entry) && !isConsequence(entry));
    if (abort && failures.length === 0) {
      const verdict = skipVerdict(node, 'aborted', abort);
      this.aborts.set(node, verdict);
      test.errors = verdict.outcome === 'failed' ? [entryAt(verdict.error, site)] : [];
      if (verdict.outcome !== 'failed') test.status = 'skip';
      return;
    }
    for (const entry of failures) dropOwnFrames(thrownIn(entry));
    const origin = node.path().findLast(({ data }) => data?.origin)?.data?.origin;
    if (origin) failures[0] = withOrigin(failures[0], site, origin);
    test.errors = [...failures, ...aborts];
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
