import { asPartOf } from '../../../engine/context/running-attempt';
import { closeResources, hasWatchers, notifyWatchers } from '../../../engine/execution/callbacks';
import { unmetDependency } from '../../../engine/execution/dependencies';
import type { FileLocks } from '../../../engine/execution/file-locks';
import type { LateWork } from '../../../engine/execution/late-work';
import { hasMetadata, recordMetadata } from '../../../engine/execution/metadata';
import { NOT_MATCHED } from '../../../engine/planning/selection/selection';
import { verdictOn } from '../../../engine/state/attempt';
import { type AttemptRecord, startAttempt } from '../../../engine/state/attempt-record';
import { takeStoppedTime } from '../../../engine/state/clocks';
import type { Plan } from '../../../engine/state/plan';
import { failure, jestVerdict, type Verdict } from '../../../engine/state/verdict';
import { isAbort, toCircusError, toError } from '../circus/errors';
import type { CircusTest } from '../circus/shapes';
import type { ExtendedTests } from '../extended/extended-tests';
import { executionOf, type JestFile } from '../jest-file';
import type { PlannedTree } from '../planned/planned-tree';
import { imposeVerdict, type RunTimeVerdicts } from '../planned/verdicts';
import { conclude, SKIPPED_BY_ENVIRONMENT } from './conclude';

/** Records each attempt as circus goes through a test. The usual case returns no promise, so it adds no microtask. */
export class TestEvents {
  /** The tests that we have marked as concurrent to keep circus from running their hooks, with what they were before. */
  private readonly hooksSuppressed = new Map<CircusTest, boolean>();

  constructor(
    private readonly jest: JestFile,
    private readonly tree: PlannedTree,
    private readonly extendedTests: ExtendedTests,
    private readonly runTimeVerdicts: RunTimeVerdicts,
    private readonly lateWork: LateWork,
    private readonly locks: FileLocks,
  ) {}

  start(test: CircusTest): void {
    const plan = this.tree.planOf(test);
    const attempt = startAttempt(plan);
    // What its sources and conditions waited for was before its duration began.
    takeStoppedTime(plan);
    const verdict = verdictOn(attempt);
    const unmet = plan.options.dependsOn && !verdict ? unmetDependency(plan, this.jest.planOnly) : undefined;
    if (unmet) this.runTimeVerdicts.give(attempt, unmet);
    // Jest clears a test's errors before a retry, so a planned failure must be put back.
    else if (verdict?.outcome === 'failed' && !this.jest.planOnly) imposeVerdict(test, verdict);
  }

  skipped(test: CircusTest): Promise<void> | undefined {
    const attempt = this.tree.attemptAt(test);
    const verdict = verdictOn(attempt);
    if (!verdict) attempt.runTimeVerdict = this.reasonOfJest(attempt.plan);
    const isDisabled = verdict?.outcome === 'disabled' && verdict.condition !== 'only';
    if (this.jest.planOnly || !isDisabled || !hasWatchers(attempt.plan)) return undefined;
    return asPartOf(attempt, () => notifyWatchers(executionOf(attempt, this.jest)));
  }

  started(test: CircusTest): Promise<void> | undefined {
    const attempt = this.tree.attemptAt(test);
    const locking = verdictOn(attempt) || this.extendedTests.runsAhead(test) ? undefined : this.locks.acquire(attempt);
    if (!locking) return this.chooseWhoRuns(test);
    return locking
      .catch((error: unknown) => this.runTimeVerdicts.give(attempt, failure(error)))
      .then(() => this.chooseWhoRuns(test));
  }

  bodyStarts(test: CircusTest): void {
    test.concurrent = this.hooksSuppressed.get(test) ?? test.concurrent;
    this.hooksSuppressed.delete(test);
  }

  /** After a body or each-hook that circus ran: shows its errors to `currentTest()`, and prepares for an abort. */
  stepEnded(test: CircusTest, bodyPassed: boolean): void {
    const { expect } = this.jest.globals;
    const { suppressedErrors } = expect.getState();
    if (test.errors.length + suppressedErrors.length === 0 && !test.failing) return;
    const attempt = this.tree.attemptAt(test);
    // To `test.failing`, a failed assumption is the failure that it wanted.
    if (bodyPassed && test.failing && attempt.failedAssumption)
      test.errors.push([attempt.failedAssumption, test.asyncError]);
    attempt.errors = [...test.errors, ...suppressedErrors].map((entry) => toError(entry));
    // An abort leaves assertions unreached, and Jest would fail the test for that.
    if (test.errors.some(isAbort)) expect.setState({ expectedAssertionsNumber: null, isExpectingAssertions: false });
  }

  done(test: CircusTest): Promise<void> | undefined {
    const attempt = this.tree.attemptAt(test);
    this.extendedTests.finished(test);
    const { plan } = attempt;
    test.duration &&= Math.max(0, test.duration - takeStoppedTime(plan));
    if (attempt.resources || hasWatchers(plan) || hasMetadata(plan)) {
      return asPartOf(attempt, () => this.cleanUpAndConclude(attempt, test));
    }
    conclude(attempt, test);
    this.locks.release(plan);
    this.lateWork.closeLeftoversOf(attempt);
    return undefined;
  }

  /**
   * Marks a test as concurrent until its body starts, since circus then runs no each-hooks for it. That is needed for a
   * test that runs its own hooks, that will not be called, or that is concurrent although we start it ourselves.
   */
  private chooseWhoRuns(test: CircusTest): Promise<void> | undefined {
    const attempt = this.tree.attemptAt(test);
    const runsItsOwn = this.extendedTests.has(test) && test.errors.length === 0;
    if (!runsItsOwn && !verdictOn(attempt) && !attempt.plan.concurrent) return undefined;
    this.hooksSuppressed.set(test, test.concurrent);
    test.concurrent = true;
    return runsItsOwn ? this.extendedTests.started(test) : undefined;
  }

  /** Why circus skipped a test that nothing of ours had ruled out. Under `jest-jupiter plan` it skips them all. */
  private reasonOfJest({ fullName, declared: { mode } }: Plan): Verdict | undefined {
    const { state, planOnly } = this.jest;
    if (state.testNamePattern && !state.testNamePattern.test(fullName)) return NOT_MATCHED;
    if (mode) return jestVerdict(mode);
    return planOnly ? undefined : SKIPPED_BY_ENVIRONMENT;
  }

  private async cleanUpAndConclude(attempt: AttemptRecord, test: CircusTest): Promise<void> {
    const execution = executionOf(attempt, this.jest);
    const before = attempt.errors.length;
    if (hasMetadata(attempt.plan) && !verdictOn(attempt)) {
      execution.enterTestCode();
      for (const error of await recordMetadata(attempt)) attempt.addError(error);
    }
    await closeResources(execution);
    test.errors.push(...attempt.errors.slice(before).map((error) => toCircusError(error, test.asyncError)));
    conclude(attempt, test);
    const [first] = test.errors;
    await notifyWatchers(execution, first === undefined ? undefined : toError(first, test.asyncError));
    this.locks.release(attempt.plan);
    this.lateWork.closeLeftoversOf(attempt);
  }
}
