import { takeUnattached } from '../../api/annotations/annotation';
import type { Annotation, Context } from '../../api/annotations/types';
import type { AnyFunction, Declaration, FileRunner, HookDeclaration } from '../../api/test-file/runner';
import type { TestFile } from '../../api/test-file/test-file';
import { contextOf } from '../../engine/context/context';
import { closeResources } from '../../engine/execution/callbacks';
import { FileLocks } from '../../engine/execution/file-locks';
import { LateWork } from '../../engine/execution/late-work';
import { Planner } from '../../engine/planning/planner';
import { conditionNames } from '../../engine/results/condition-names';
import type { JupiterResult } from '../../engine/results/types';
import type { AttemptRecord } from '../../engine/state/attempt-record';
import type { NamedCondition } from '../../settings/condition-patterns';
import { hideOwnFrames } from './circus/declaration-error';
import { isJestsTimeout, toError } from './circus/errors';
import type { CircusEvent, CircusTest, HookEvent, TestEvent } from './circus/shapes';
import { testsUnder } from './circus/tests-under';
import { Declarer } from './declaring/declarer';
import { noteDroppedAnnotations, noteListAsTimeout } from './declaring/dropped-annotations';
import { finishAttempts } from './end-of-file';
import { BlockEvents, failFile } from './events/block-events';
import { type FailedAssumption, warnOfCaughtAssumptions } from './events/caught-assumptions';
import { RunningTest } from './events/running-test';
import { TestEvents } from './events/test-events';
import { UncaughtErrors } from './events/uncaught-errors';
import { ExtendedTests } from './extended/extended-tests';
import { runGenerator } from './extended/invoke';
import { executionOf, type JestFile } from './jest-file';
import { applyPlan } from './planned/apply-plan';
import { PlannedTree } from './planned/planned-tree';
import { imposeVerdict, RunTimeVerdicts } from './planned/verdicts';
import { type Collected, collectResults } from './reporting/collect-results';
import { keepUnreachedSnapshots } from './snapshots/keep';
import { RenumberedSnapshots } from './snapshots/renumbered';

export interface FileOutcome {
  readonly tests: readonly (Collected | undefined)[];
  readonly conditions: readonly NamedCondition[];
  readonly listedLines: readonly number[];
}

export interface TestAttempt {
  readonly test: CircusTest;
  /** From 1. */
  readonly attempt: number;
}

/** Takes one file through the four steps, by handing each of circus's events to the part that acts on it. */
export class FileRun implements FileRunner {
  readonly file: TestFile;
  outcome: FileOutcome | undefined;
  private readonly planner: Planner;
  private readonly declarer: Declarer;
  private readonly tree: PlannedTree;
  private readonly lateWork = new LateWork((attempt) => this.closeLate(attempt));
  private readonly locks = new FileLocks();
  private readonly extendedTests: ExtendedTests;
  private readonly runTimeVerdicts: RunTimeVerdicts;
  private readonly blocks: BlockEvents;
  private readonly tests: TestEvents;
  private readonly runningTest: RunningTest;
  private readonly uncaughtErrors: UncaughtErrors;
  private readonly failedAssumptions: FailedAssumption[] = [];
  private renumbered: RenumberedSnapshots | undefined;
  private hasTimedFixture = false;
  private listedLines: readonly number[] = [];

  constructor(private readonly jest: JestFile) {
    this.file = jest.file;
    // A file that failed to load may have left some.
    takeUnattached();
    this.planner = new Planner(jest.file);
    this.declarer = new Declarer(jest, this.planner);
    this.tree = new PlannedTree((node) => this.planner.planOf(this.declarer.declaredAs(node)));
    this.uncaughtErrors = new UncaughtErrors(jest, this.tree);
    this.extendedTests = new ExtendedTests(jest, this.lateWork, this.uncaughtErrors, this.locks);
    this.runTimeVerdicts = new RunTimeVerdicts(this.tree);
    this.blocks = new BlockEvents(jest, this.tree, this.runTimeVerdicts, this.lateWork, this.locks);
    this.tests = new TestEvents(jest, this.tree, this.extendedTests, this.runTimeVerdicts, this.lateWork, this.locks);
    this.runningTest = new RunningTest(jest, this.tree, this.extendedTests);
  }

  get started(): boolean {
    return this.jest.state.hasStarted;
  }

  get needsPlan(): boolean {
    return this.declarer.hasAnnotations || this.hasTimedFixture;
  }

  bindTable(kind: Declaration['kind'], modifiers: readonly string[], table: readonly unknown[]): AnyFunction {
    return this.declarer.bindTable(kind, modifiers, table);
  }

  declare(declaration: Declaration): void {
    this.declarer.declare(declaration);
  }

  declareHook(declaration: HookDeclaration): void {
    this.declarer.declareHook(declaration);
  }

  declareRevocably(declare: () => void): () => void {
    return this.declarer.revocably(declare);
  }

  afterDeclaring(check: (hasTests: boolean) => void): void {
    this.declarer.afterDeclaring(check);
  }

  runGenerator(generator: Generator): Promise<unknown> {
    return runGenerator(generator, this.jest);
  }

  annotate(annotations: readonly Annotation[]): void {
    this.declarer.annotate(annotations);
  }

  currentTest(): Context | undefined {
    this.runningTest.isAsked = true;
    const attempt = this.runningTest.find();
    return attempt && contextOf(attempt.plan);
  }

  currentScope(): Context {
    return contextOf(this.runningTest.find()?.plan ?? this.blocks.current);
  }

  runningTestAttempt(): TestAttempt | undefined {
    const attempt = this.outcome ? undefined : this.runningTest.find();
    // Work that a test of an earlier file left running is in no tree of ours.
    const test = attempt?.plan.isLeaf && this.tree.testOf(attempt.plan);
    return test ? { test, attempt: attempt.number } : undefined;
  }

  resultSoFar(test: CircusTest): JupiterResult | undefined {
    const [collected] = collectResults([[test, this.tree.attemptAt(test)]], this.jest);
    return collected?.usesJupiter ? collected.result : undefined;
  }

  noteTimedFixture(): void {
    this.hasTimedFixture = true;
  }

  noteAbort(error: Error): void {
    const attempt = this.runningTest.find();
    this.file.noteSecrets();
    this.failedAssumptions.push({ error, attempt });
    if (attempt) attempt.failedAssumption = error;
  }

  noteSkippedPart(): void {
    const attempt = this.runningTest.find();
    if (attempt) attempt.mayHaveMissedSnapshots = true;
  }

  /** Decides what runs and how, and changes circus's tree to match. */
  async plan(): Promise<void> {
    const { state, planOnly, globals } = this.jest;
    try {
      await this.declarer.declareAsyncBlocks();
      this.listedLines = await this.planner.decide(this.declarer.finish(), state.testNamePattern ?? undefined);
    } catch (error) {
      // The file fails as a whole, but what its sources have opened must still be closed.
      await this.blocks.leave(this.tree.attemptAt(state.rootDescribeBlock));
      throw error;
    }
    // The plan has applied -t, and knows names that circus does not.
    state.testNamePattern = null;
    const root = this.tree.pairAll(state.rootDescribeBlock);
    if (!planOnly) this.locks.prepare(root);
    // Circus's own time limits cannot be stopped while `getFixture` waits, so such a file's tests and hooks get ours.
    if (this.hasTimedFixture) this.blocks.timeHooksOurselves();
    applyPlan(root, {
      // Before 30.2, Jest starts a concurrent test without a word, and it could run beside an isolated one.
      takesOver: ({ concurrent }) => this.hasTimedFixture || (concurrent && this.locks.isolates),
      tree: this.tree,
      extendedTests: this.extendedTests,
      beforeCall: () => this.runningTest.follow(),
    });
    for (const test of testsUnder(state.rootDescribeBlock)) {
      if (planOnly) test.mode = 'skip';
      else imposeVerdict(test, this.tree.planOf(test).verdict);
    }
    if (!planOnly) this.renumbered = new RenumberedSnapshots(globals.expect.getState().snapshotState, root);
    this.runningTest.indexConcurrentTests(root);
  }

  /** For a file that needs no plan. Its tests may be under way, if it has needed nothing from us until now. */
  trackWithoutPlanning(): void {
    const { rootDescribeBlock, currentlyRunningTest } = this.jest.state;
    this.planner.acceptAsDeclared(this.declarer.finish());
    this.runningTest.indexConcurrentTests(this.tree.pairAll(rootDescribeBlock));
    if (currentlyRunningTest?.status === null) this.runningTest.started(currentlyRunningTest);
  }

  /** Whether the environment has heard of this step from us already, at the time when it really happened. */
  wasAlreadyAnnounced(event: CircusEvent): boolean {
    return (
      event.name.startsWith('test_fn_') && 'test' in event && !!event.test && this.extendedTests.isRunning(event.test)
    );
  }

  handle(event: CircusEvent): void | Promise<void> {
    switch (event.name) {
      case 'add_test':
        noteListAsTimeout(event.timeout, this.file);
        return this.declarer.added(event.asyncError);
      case 'start_describe_definition':
        return this.declarer.added(event.asyncError);
      case 'run_describe_start':
        return this.blocks.start(event.describeBlock);
      case 'run_describe_finish':
        this.locks.leaveRow();
        return this.blocks.finish(event.describeBlock);
      case 'describe_retry':
        return this.runTimeVerdicts.undo(this.tree.planOf(event.describeBlock));
      case 'test_retry':
        return this.runTimeVerdicts.undo(this.tree.planOf(event.test));
      case 'test_start':
        return this.tests.start(event.test);
      case 'test_skip':
      case 'test_todo':
        return this.tests.skipped(event.test);
      case 'test_started':
        this.runningTest.started(event.test);
        return this.tests.started(event.test);
      case 'hook_start':
        if (event.hook.type === 'afterAll') this.locks.leaveRow();
        return this.runningTest.hookStarts(event.hook);
      case 'test_fn_start':
        return this.tests.bodyStarts(event.test);
      case 'test_fn_success':
        return this.tests.stepEnded(event.test, true);
      case 'hook_success':
        return event.test && this.tests.stepEnded(event.test, false);
      case 'test_fn_failure':
      case 'hook_failure':
        return this.stepFailed(event);
      case 'test_done':
        this.runningTest.done(event.test);
        return this.tests.done(event.test);
      case 'error':
        return this.uncaughtErrors.thrown(event);
      case 'error_handled':
        return this.uncaughtErrors.handled(event);
      case 'run_finish':
        return this.finish();
      default:
        return undefined;
    }
  }

  private stepFailed(event: HookEvent | TestEvent): void {
    // What is declared inside our describe has us among its frames, and Jest is about to print them.
    hideOwnFrames('hook' in event ? event.hook.asyncError : event.test.asyncError);
    const node = event.test ?? ('hook' in event ? event.describeBlock : undefined);
    if (node && isJestsTimeout(event.error)) this.tree.attemptAt(node).timedOut(toError([event.error]));
    if (event.test) this.tests.stepEnded(event.test, false);
    else if ('hook' in event && event.describeBlock) this.blocks.hookFailed(event, event.describeBlock);
  }

  private closeLate(attempt: AttemptRecord): Promise<void> {
    const hasRunAsTest = attempt.plan.isLeaf && attempt.isOver;
    const addError = (error: unknown): void => failFile(this.jest, attempt.plan, error);
    return closeResources(executionOf(attempt, this.jest), hasRunAsTest ? attempt : { addError });
  }

  private async finish(): Promise<void> {
    const { jest, tree, lateWork, uncaughtErrors } = this;
    const tests = await finishAttempts(jest, { tree, lateWork, uncaughtErrors });
    warnOfCaughtAssumptions(this.failedAssumptions.splice(0), jest.file);
    noteDroppedAnnotations(jest.file);
    keepUnreachedSnapshots(tree, jest);
    this.renumbered?.finish();
    const { deactivate, failOnSkip } = jest.file.settings;
    const conditions = deactivate.length + failOnSkip.length > 0 ? conditionNames(tree.allAttempts()) : [];
    this.outcome = { tests: collectResults(tests, jest), conditions, listedLines: this.listedLines };
    tree.release();
    this.planner.release();
  }
}
