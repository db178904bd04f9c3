import { types } from 'node:util';
import {
  asPartOf,
  continueAsPartOf,
  enableAsyncContext,
  isAsyncContextInvisible,
  runningAttempt,
} from '../../../engine/context/running-attempt';
import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import { leavesUnder, type Plan } from '../../../engine/state/plan';
import { withLength } from '../../../support/system/with-length';
import type { CircusHook, CircusTest } from '../../internals/circus/shapes';
import { beforeEachCall, setCall } from '../../internals/circus/tests';
import type { JestFile } from '../jest-file';
import type { PlannedTree } from '../planning/planned-tree';
import type { TakenOverTests } from './taken-over-tests';

function runAsPartOf(plan: Plan, test: CircusTest): void {
  const { fn } = test;
  if (types.isGeneratorFunction(fn)) return;
  setCall(test, { fn: withLength((...done) => asPartOf(currentAttempt(plan), () => fn(...done)), fn.length) });
}

/** Finds the attempt that the calling code belongs to, for tests that circus runs and those that we have taken over. */
export class RunningTest {
  private readonly concurrentByName = new Map<string, Plan>();
  /** Not circus's `currentlyRunningTest`, which a concurrent test can overwrite and a skipped one can outstay. */
  private inSequence: Plan | undefined;
  private tracksAsyncContext = false;
  /** Whether `currentTest()` has been called, as a helper in another module may do. */
  isAsked = false;

  constructor(
    private readonly file: JestFile,
    private readonly tree: PlannedTree,
    private readonly takenOver: TakenOverTests,
  ) {}

  find(): AttemptRecord | undefined {
    const known = runningAttempt();
    if (known) return known;
    const concurrent = this.file.circus.concurrentTest();
    if (typeof concurrent === 'object') return this.tree.attemptAt(concurrent);
    const plan = this.concurrentByName.get(concurrent ?? '') ?? this.inSequence;
    return plan && currentAttempt(plan);
  }

  /** Before 30.5, Jest knows a concurrent test by name alone, so only those that share a name have to be wrapped. */
  indexConcurrentTests(root: Plan): void {
    if (this.file.circus.can.knowsRunningTest) return;
    for (const plan of leavesUnder(root)) {
      const test = this.tree.testOf(plan);
      if (!plan.concurrent || this.takenOver.has(test)) continue;
      if (this.concurrentByName.has(plan.fullName)) runAsPartOf(plan, test);
      else this.concurrentByName.set(plan.fullName, plan);
    }
  }

  started(test: CircusTest): void {
    const plan = this.tree.planOf(test);
    if (plan.concurrent) return this.concurrentStarted(plan, test);
    this.inSequence = plan;
    // Before Node 24, AsyncLocalStorage adds symbols to promises. Enable it there only if the file calls currentTest().
    this.tracksAsyncContext ||=
      this.file.usesApi && (isAsyncContextInvisible() || this.isAsked || this.file.namesCurrentTest);
    this.tracksAsyncContext ||= this.file.settings.captureOutput && isAsyncContextInvisible();
    if (!this.tracksAsyncContext) return;
    enableAsyncContext();
    // A test with arguments or extensions is called through a function of ours, which sees to this.
    if (plan.argumentCount === 0 && !this.takenOver.has(test)) beforeEachCall(test, () => this.enterAsyncContext());
  }

  hookStarts(hook: CircusHook): void {
    if (this.tracksAsyncContext && hook.type.endsWith('Each') && !this.file.circus.isResetHook(hook))
      beforeEachCall(hook, () => this.enterAsyncContext());
  }

  /** Makes what the calling function goes on to start belong to the test that is running in sequence. */
  enterAsyncContext(): void {
    if (this.tracksAsyncContext && this.inSequence) continueAsPartOf(currentAttempt(this.inSequence));
  }

  done(test: CircusTest): void {
    if (this.inSequence === this.tree.planOf(test)) this.inSequence = undefined;
  }

  /** Jest 30.0 does not even know the name of a concurrent test that it retries. */
  private concurrentStarted(plan: Plan, test: CircusTest): void {
    if (!this.file.settings.captureOutput || this.file.circus.can.knowsRunningTest || this.takenOver.has(test)) return;
    if (currentAttempt(plan).number === 2) runAsPartOf(plan, test);
  }
}
