import { takeUnattached } from '../../api/annotations/annotation';
import type { Context } from '../../api/annotations/types';
import type { FileRunner } from '../../api/test-file/runner';
import { contextOf } from '../../engine/context/context';
import { closeScope } from '../../engine/execution/callbacks';
import { FileLocks } from '../../engine/execution/file-locks';
import { LateWork } from '../../engine/execution/late-work';
import { isParallel } from '../../engine/planning/parallel';
import { Planner } from '../../engine/planning/planner';
import { conditionNames } from '../../engine/results/condition-names';
import { namesakesOf } from '../../engine/results/namesakes';
import type { JupiterResult } from '../../engine/results/types';
import { writtenNamesOf } from '../../engine/results/written-names';
import { type AttemptRecord, currentAttempt } from '../../engine/state/attempt-record';
import { hasLeaf, type Plan } from '../../engine/state/plan';
import { lazy } from '../../support/loading/lazy';
import { isEditorsRun } from '../editors';
import { hideOwnFrames } from '../internals/circus/declaration-error';
import { isJestsTimeout, toError } from '../internals/circus/errors';
import type { CircusBlock, CircusEvent, CircusTest, HookEvent, TestEvent } from '../internals/circus/shapes';
import { moveSnapshots } from '../internals/circus/snapshots';
import { skipTest } from '../internals/circus/tests';
import { testsUnder } from '../internals/circus/tree';
import { runGenerator } from '../internals/packages';
import { brokenAssumption } from '../internals/running-jest';
import { Declarer } from './declaring/declarer';
import { noteDroppedAnnotations, noteListAsTimeout } from './declaring/dropped-annotations';
import type { FileOutcome, FileProgress, JestFile } from './jest-file';
import { applyPlan } from './planning/apply-plan';
import { PlannedTree } from './planning/planned-tree';
import { renumberedKeys } from './planning/renumbered-snapshots';
import { imposeVerdict, RunTimeVerdicts } from './planning/verdicts';
import { collectResults } from './reporting/collect-results';
import { finishAttempts } from './running/finish-attempts';
import { keepUnreachedSnapshots } from './reporting/keep-snapshots';
import { BlockEvents, failFile } from './running/block-events';
import { type FailedAssumption, warnOfCaughtAssumptions } from './running/caught-assumptions';
import { FailureLimit } from './running/failure-limit';
import { TakenOverTests } from './running/taken-over-tests';
import { RunningTest } from './running/running-test';
import { TestEvents } from './running/test-events';
import { UncaughtErrors } from './running/uncaught-errors';

const byFailures = lazy((): typeof import('./planning/by-failures') => require('./planning/by-failures'));
const byLine = lazy((): typeof import('./planning/by-line') => require('./planning/by-line'));
const splitting = lazy((): typeof import('./splitting/split') => require('./splitting/split'));

/** Takes one file through the four steps, by handing each of circus's events to the part that acts on it. */
export class FileRun implements FileRunner, FileProgress {
  outcome: FileOutcome | undefined;
  private readonly planner: Planner;
  readonly declarer: Declarer;
  private readonly tree: PlannedTree;
  private readonly lateWork = new LateWork((attempt) => this.closeLate(attempt));
  private readonly locks = new FileLocks();
  private readonly takenOver: TakenOverTests;
  private readonly runTimeVerdicts: RunTimeVerdicts;
  private readonly limit: FailureLimit | undefined;
  private readonly blocks: BlockEvents;
  private readonly tests: TestEvents;
  private readonly runningTest: RunningTest;
  private readonly uncaughtErrors: UncaughtErrors;
  private readonly failedAssumptions: FailedAssumption[] = [];
  private restoreSnapshotKeys: (() => void) | undefined;
  private listedLines: readonly number[] = [];
  /** The tests that `--rerun` must see run. */
  private listed: ReadonlySet<Plan> | undefined;
  private isParallel: boolean | undefined;

  constructor(readonly file: JestFile) {
    // A file that failed to load may have left some.
    takeUnattached();
    this.planner = new Planner(file);
    this.declarer = new Declarer(file, this.planner);
    this.tree = new PlannedTree((node) => this.planner.planOf(this.declarer.declaredAs(node)));
    this.uncaughtErrors = new UncaughtErrors(file, this.tree);
    this.runTimeVerdicts = new RunTimeVerdicts(this.tree);
    const { maxFailures } = file;
    this.limit = maxFailures ? new FailureLimit(maxFailures, file, this.tree, this.runTimeVerdicts) : undefined;
    this.takenOver = new TakenOverTests(file, this.lateWork, this.uncaughtErrors, this.locks, this.limit);
    this.blocks = new BlockEvents(file, this.tree, this.runTimeVerdicts, this.lateWork, this.locks);
    this.tests = new TestEvents(
      file,
      this.tree,
      this.takenOver,
      this.runTimeVerdicts,
      this.lateWork,
      this.locks,
      this.limit,
    );
    this.runningTest = new RunningTest(file, this.tree, this.takenOver);
  }

  get started(): boolean {
    return this.file.circus.state.hasStarted;
  }

  runGenerator(generator: Generator): Promise<unknown> {
    return runGenerator(generator);
  }

  currentTest(): Context | undefined {
    this.runningTest.isAsked = true;
    const attempt = this.runningTest.find();
    return attempt && contextOf(attempt.plan);
  }

  currentScope(): Context {
    return contextOf(this.runningTest.find()?.plan ?? this.blocks.current);
  }

  /** The attempt whose test or hook circus is timing. */
  timedAttempt(concurrent: CircusTest | undefined): AttemptRecord {
    if (concurrent) return this.tree.attemptAt(concurrent);
    return this.runningTest.find() ?? currentAttempt(this.blocks.current);
  }

  runningTestAttempt(): ReturnType<FileProgress['runningTestAttempt']> {
    const attempt = this.outcome || !this.started ? undefined : this.runningTest.find();
    // Work that a test of an earlier file left running is in no tree of ours.
    const test = attempt?.plan.isLeaf && this.tree.testOf(attempt.plan);
    return test ? { test, attempt: attempt.number } : undefined;
  }

  resultSoFar(test: CircusTest): JupiterResult | undefined {
    const [collected] = collectResults([[test, this.tree.attemptAt(test)]], this.file);
    return collected?.usesJupiter ? collected.result : undefined;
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
    const { circus, planOnly } = this.file;
    const { state } = circus;
    try {
      await this.declarer.declareAsyncBlocks();
      this.listedLines = await this.planner.decide(this.declarer.finish(), state.testNamePattern ?? undefined);
      this.narrow();
    } catch (error) {
      // The file fails as a whole, but what its sources have opened must still be closed.
      await this.blocks.leave(this.tree.attemptAt(state.rootDescribeBlock));
      throw error;
    }
    circus.dropNamePattern();
    const root = this.tree.pairAll(state.rootDescribeBlock);
    if (!planOnly) this.locks.prepare(root);
    applyPlan(root, {
      // Before 30.2, Jest starts a concurrent test without a word, beside an isolated one or after maxFailures.
      runsConcurrentTests: circus.can.startsConcurrentTestsEarly && (this.locks.isolates || !!this.limit),
      tree: this.tree,
      takenOver: this.takenOver,
      beforeCall: () => this.runningTest.enterAsyncContext(),
    });
    for (const test of testsUnder(state.rootDescribeBlock)) {
      if (planOnly) skipTest(test);
      else imposeVerdict(test, this.tree.planOf(test).verdict);
    }
    if (!planOnly) this.restoreSnapshotKeys = moveSnapshots(circus.snapshots, renumberedKeys(circus.snapshots, root));
    this.runningTest.indexConcurrentTests(root);
    if (this.file.ticket?.isFirst === false || hasLeaf(root, (test) => isParallel(test)))
      this.isParallel = await splitting().split(root, this.file, this.tree, this.runningTest);
  }

  /** For a file that needs no plan. Its tests may be under way, if it has needed nothing from us until now. */
  trackWithoutPlanning(): void {
    const { rootDescribeBlock, currentlyRunningTest } = this.file.circus.state;
    this.planner.acceptAsDeclared(this.declarer.finish());
    this.runningTest.indexConcurrentTests(this.tree.pairAll(rootDescribeBlock));
    if (currentlyRunningTest?.status === null) this.runningTest.started(currentlyRunningTest);
  }

  /** Whether the environment has heard of this step from us already, at the time when it really happened. */
  wasAlreadyAnnounced(event: CircusEvent): boolean {
    return event.name.startsWith('test_fn_') && 'test' in event && !!event.test && this.takenOver.isRunning(event.test);
  }

  handle(event: CircusEvent): void | Promise<void> {
    switch (event.name) {
      case 'add_test':
        noteListAsTimeout(event.timeout, this.file);
        return this.declarer.added(event.asyncError);
      case 'start_describe_definition':
        return this.declarer.added(event.asyncError);
      case 'run_describe_start':
        return this.blockStarts(event.describeBlock);
      case 'run_describe_finish':
        return this.blocks.finish(event.describeBlock);
      case 'describe_retry':
        return this.runTimeVerdicts.undo(this.tree.planOf(event.describeBlock));
      case 'test_retry':
        return this.runTimeVerdicts.undo(this.tree.planOf(event.test));
      case 'test_start':
        return this.testStarts(event.test);
      case 'test_skip':
      case 'test_todo':
        return this.file.part?.isElsewhere(event.test) ? undefined : this.tests.skipped(event.test);
      case 'test_started':
        this.runningTest.started(event.test);
        return this.tests.started(event.test);
      case 'hook_start':
        return this.runningTest.hookStarts(event.hook);
      case 'test_fn_start':
        return this.tests.bodyStarts(event.test);
      case 'test_fn_success':
        return this.tests.stepEnded(event.test, true);
      case 'hook_success':
        return event.test && this.tests.hookEnded(event.test);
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

  private narrow(): void {
    const { file, tree } = this;
    const { wantedLines, listedFailures } = file;
    if (!wantedLines && !listedFailures) return;
    const root = tree.pairAll(file.circus.state.rootDescribeBlock);
    if (wantedLines) byLine().selectLines(root, wantedLines, file, tree);
    if (listedFailures) this.listed = byFailures().selectFailures(root, listedFailures);
  }

  private blockStarts(block: CircusBlock): Promise<void> | void {
    const { part, circus } = this.file;
    circus.retries.noteStart(block);
    if (!part && !this.limit) return this.blocks.start(block);
    return Promise.resolve(part?.blockStarts(block))
      .then(() => this.limit?.admits(this.tree.attemptAt(block)))
      .then(() => this.blocks.start(block));
  }

  private testStarts(test: CircusTest): Promise<void> | undefined {
    this.tests.start(test);
    const claiming = this.file.part?.testStarts(test);
    return claiming && this.tree.attemptAt(test).deadline.pauseFor(claiming);
  }

  private stepFailed(event: HookEvent | TestEvent): void {
    // What is declared inside our describe has us among its frames, and Jest is about to print them.
    hideOwnFrames('hook' in event ? event.hook.asyncError : event.test.asyncError);
    const node = event.test ?? ('hook' in event ? event.describeBlock : undefined);
    if (node && isJestsTimeout(event.error)) this.timedOut(this.tree.attemptAt(node), event.error);
    if (event.test && 'hook' in event) this.tests.hookEnded(event.test);
    else if (event.test) this.tests.stepEnded(event.test, false);
    else if ('hook' in event && event.describeBlock) this.blocks.hookFailed(event, event.describeBlock);
  }

  private timedOut(attempt: AttemptRecord, thrown: unknown): void {
    const { circus } = this.file;
    attempt.timedOut(toError([thrown]));
    if (!circus.timers.areInUse && attempt.deadline.pausedSince(0) > 0)
      circus.failFile(brokenAssumption("a wait for a fixture can no longer be left out of a test's time"));
  }

  private closeLate(attempt: AttemptRecord): Promise<void> {
    const hasRunAsTest = attempt.plan.isLeaf && attempt.isOver;
    const addError = (error: unknown): void => failFile(this.file, attempt.plan, error);
    return closeScope(this.file.executionOf(attempt), hasRunAsTest ? attempt : { addError });
  }

  private async finish(): Promise<void> {
    const { file, tree, lateWork, takenOver, uncaughtErrors } = this;
    const elsewhere = file.part?.dropOthers() ?? [];
    const tests = await finishAttempts(file, { tree, lateWork, takenOver, uncaughtErrors, elsewhere });
    // Late work may have failed a test, and Jest may not have retried one after all.
    for (const [, attempt] of this.limit ? tests : []) this.limit?.noteEnd(attempt);
    warnOfCaughtAssumptions(this.failedAssumptions.splice(0), file);
    noteDroppedAnnotations(file);
    keepUnreachedSnapshots(tree, file);
    this.restoreSnapshotKeys?.();
    const { deactivate, failOnSkip } = file.settings;
    const conditions = deactivate.length + failOnSkip.length > 0 ? conditionNames(tree.allAttempts()) : [];
    const plans = tests.map(([, { plan }]) => plan);
    const namesakes = namesakesOf(tree.planOf(file.circus.state.rootDescribeBlock), plans);
    const writtenNames = isEditorsRun(file.globalConfig) ? writtenNamesOf(plans, namesakes) : undefined;
    const { listedLines, isParallel } = this;
    const listed =
      this.listed &&
      Object.fromEntries(
        plans.flatMap((plan, position) => (this.listed?.has(plan) ? [[position, true as const]] : [])),
      );
    this.outcome = {
      tests: collectResults(tests, file),
      conditions,
      listedLines,
      namesakes,
      isParallel,
      listed,
      writtenNames,
    };
    tree.release();
    this.planner.release();
  }
}
