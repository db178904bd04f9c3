import { types } from 'node:util';
import type { AnyFunction } from '../../../api/test-file/runner';
import {
  asPartOf,
  canFollowWorkUnseen,
  continueAsPartOf,
  runningAttempt,
  startFollowingWork,
} from '../../../engine/context/running-attempt';
import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import { leavesUnder, type Plan } from '../../../engine/state/plan';
import type { CircusHook, CircusTest } from '../circus/shapes';
import { withLength } from '../../../support/system/with-length';
import type { ExtendedTests } from '../extended/extended-tests';
import type { JestFile } from '../jest-file';
import type { PlannedTree } from '../planned/planned-tree';

function runAsPartOf(plan: Plan, test: CircusTest): void {
  const { fn } = test;
  if (types.isGeneratorFunction(fn)) return;
  test.fn = withLength((...done) => asPartOf(currentAttempt(plan), () => fn(...done)), fn.length);
}

/** Finds the attempt that the calling code belongs to, for tests that circus runs as well as for extended ones. */
export class RunningTest {
  private readonly concurrentByName = new Map<string, Plan>();
  /** Not circus's `currentlyRunningTest`, which a concurrent test can overwrite and a skipped one can outstay. */
  private inSequence: Plan | undefined;
  private isFollowing = false;
  /** Whether `currentTest()` has been called, as a helper in another module may do. */
  isAsked = false;

  constructor(
    private readonly jest: JestFile,
    private readonly tree: PlannedTree,
    private readonly extendedTests: ExtendedTests,
  ) {}

  find(): AttemptRecord | undefined {
    const known = runningAttempt();
    if (known) return known;
    const { currentTestIdentity, currentConcurrentTestName } = this.jest.globals.expect.getState();
    const identified = currentTestIdentity?.();
    if (identified?.concurrent) return this.tree.attemptAt(identified);
    const plan = this.concurrentByName.get(currentConcurrentTestName?.() ?? '') ?? this.inSequence;
    return plan && currentAttempt(plan);
  }

  /** Before 30.5, Jest knows a concurrent test by name alone, so only those that share a name have to be wrapped. */
  indexConcurrentTests(root: Plan): void {
    if (this.jest.hasTestIdentity()) return;
    for (const plan of leavesUnder(root)) {
      const test = this.tree.testOf(plan);
      if (!plan.concurrent || this.extendedTests.has(test)) continue;
      if (this.concurrentByName.has(plan.fullName)) runAsPartOf(plan, test);
      else this.concurrentByName.set(plan.fullName, plan);
    }
  }

  started(test: CircusTest): void {
    const plan = this.tree.planOf(test);
    if (plan.concurrent) return this.concurrentStarted(plan, test);
    this.inSequence = plan;
    // Where following would show, it is worth that only to a file that asks which test is running.
    this.isFollowing ||= this.jest.usesApi() && (canFollowWorkUnseen() || this.isAsked || this.jest.namesCurrentTest);
    this.isFollowing ||= this.jest.file.settings.captureOutput && canFollowWorkUnseen();
    if (!this.isFollowing) return;
    startFollowingWork();
    // A test with arguments or extensions is called through a function of ours, which sees to this.
    if (plan.argumentCount === 0 && !this.extendedTests.has(test)) this.followCalls(test);
  }

  hookStarts(hook: CircusHook): void {
    const isOfTest = hook.type.endsWith('Each') && hook !== this.jest.resetHook;
    if (isOfTest && this.isFollowing) this.followCalls(hook);
  }

  /** Makes what the calling function goes on to start belong to the test that is running in sequence. */
  follow(): void {
    if (this.isFollowing && this.inSequence) continueAsPartOf(currentAttempt(this.inSequence));
  }

  done(test: CircusTest): void {
    if (this.inSequence === this.tree.planOf(test)) this.inSequence = undefined;
  }

  /** Jest 30.0 does not even know the name of a concurrent test that it retries. */
  private concurrentStarted(plan: Plan, test: CircusTest): void {
    if (!this.jest.file.settings.captureOutput || this.jest.hasTestIdentity() || this.extendedTests.has(test)) return;
    if (currentAttempt(plan).number === 2) runAsPartOf(plan, test);
  }

  /**
   * Makes what a test or hook starts belong to the attempt of the moment. A wrapper would show in the stack traces of
   * plain tests, so this is done as circus reads `fn`, which it does just before it calls it.
   */
  private followCalls(holder: { fn: AnyFunction }): void {
    if (Object.getOwnPropertyDescriptor(holder, 'fn')?.get) return;
    let { fn } = holder;
    const get = (): AnyFunction => {
      this.follow();
      return fn;
    };
    const set = (replacement: AnyFunction): void => void (fn = replacement);
    Object.defineProperty(holder, 'fn', { get, set, enumerable: true, configurable: true });
  }
}
