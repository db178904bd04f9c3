import { annotation } from '../../api/annotations/annotation';
import type { Annotation, Context } from '../../api/annotations/types';
import { contextOf } from '../../engine/context/context';
import { runningTest } from '../../engine/execution/execution';
import type { AnyFunction, Declaration, Engine } from '../../api/test-file/runner';
import type { TestFile } from '../../api/test-file/test-file';
import { warnOfStaleSkips } from '../../engine/planning/order/order';
import { plan } from '../../engine/planning/planner';
import { Selection } from '../../engine/planning/selection/selection';
import { conditionNames } from '../../engine/results/condition-names';
import { applyPlan } from './planned/apply-plan';
import { BlockEvents } from './events/block-events';
import { CaughtAborts } from './events/caught-assumptions';
import { type Collected, collectResults } from './events/collect-results';
import { CurrentTest } from './events/current-attempt';
import { Declarer } from './declaring/declarer';
import type { JestFile } from './jest-file';
import { protectSnapshots } from './snapshots/keep';
import { Mirror } from './planned/planned-tree';
import { OwnRuns } from './extended/extended-tests';
import { RenumberedSnapshots } from './snapshots/renumbered';
import type { CircusEvent, HookEvent, TestEvent } from './circus/shapes';
import { framesAt } from './circus/declaration-error';
import { TestEvents } from './events/test-events';
import { testsUnder } from './circus/tests-under';
import { enforceVerdicts, LateVerdicts } from './planned/verdicts';

export interface FileOutcome {
  readonly tests: readonly (Collected | undefined)[];
  readonly conditions: readonly string[];
  readonly listedLines: readonly number[];
}

/** Takes one file from its declarations through its plan and execution to its results. */
export class FileRun implements Engine {
  readonly file: TestFile;
  outcome: FileOutcome | undefined;
  private readonly mirror: Mirror;
  private readonly declarer: Declarer;
  private readonly ownRuns: OwnRuns;
  private readonly lateVerdicts: LateVerdicts;
  private readonly blocks: BlockEvents;
  private readonly tests: TestEvents;
  private readonly current: CurrentTest;
  private readonly caughtAborts = new CaughtAborts();
  private renumbered: RenumberedSnapshots | undefined;
  private selection: Selection | undefined;

  constructor(private readonly jest: JestFile) {
    this.file = jest.file;
    this.mirror = new Mirror(jest.state, jest.file);
    this.declarer = new Declarer(jest, this.mirror);
    this.ownRuns = new OwnRuns(jest, this.mirror);
    this.lateVerdicts = new LateVerdicts(this.mirror);
    this.blocks = new BlockEvents(jest, this.mirror, this.lateVerdicts);
    this.tests = new TestEvents(jest, this.mirror, this.ownRuns, this.lateVerdicts);
    this.current = new CurrentTest(jest, this.mirror);
    const tags = jest.docblockTags;
    if (tags.length > 0) this.mirror.root.annotations = [annotation('tag', { tags, attributes: { names: tags } })];
  }

  get started(): boolean {
    return this.jest.state.hasStarted;
  }

  bindTable(kind: Declaration['kind'], modifiers: readonly string[], table: readonly unknown[]): AnyFunction {
    return this.declarer.jestsOwn(kind, modifiers)(...table) as AnyFunction;
  }

  declare(declaration: Declaration): void {
    this.declarer.declare(declaration);
  }

  annotate(annotations: readonly Annotation[]): void {
    this.declarer.annotate(annotations);
  }

  currentTest(): Context | undefined {
    const node = this.current.find();
    return node && contextOf(node);
  }

  noteAbort(signal: Error): void {
    const node = this.current.find();
    this.file.noteSecrets();
    this.caughtAborts.note(signal, node);
    if (node) this.tests.noteAbort(node, signal);
  }

  noteCutShort(): void {
    const node = this.current.find();
    if (node) this.mirror.recordOf(node).cutShort = true;
  }

  /** For a file that has needed nothing from us until now, when its tests are under way. */
  joinLate(): void {
    this.mirror.complete();
    this.current.indexConcurrentTests(this.ownRuns);
    const test = this.jest.state.currentlyRunningTest;
    if (test?.status === null) this.current.started(test);
  }

  /** Whether the environment has heard of this step from us already, at the time when it really happened. */
  hides(event: CircusEvent): boolean {
    return event.name.startsWith('test_fn_') && 'test' in event && !!event.test && this.ownRuns.announces(event.test);
  }

  handle(event: CircusEvent): void | Promise<void> {
    switch (event.name) {
      case 'add_test':
      case 'start_describe_definition':
        return this.declarer.added(event.asyncError);
      case 'run_start':
        return this.start();
      case 'run_describe_start':
        return this.blocks.start(event.describeBlock);
      case 'run_describe_finish':
        return this.blocks.finish(event.describeBlock);
      case 'describe_retry':
        return this.lateVerdicts.takeBack(this.mirror.nodeOf(event.describeBlock));
      case 'test_start':
        return this.tests.start(event.test);
      case 'test_skip':
        return this.tests.skipped(event.test);
      case 'test_started':
        this.current.started(event.test);
        return this.tests.started(event.test);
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
        this.current.done(event.test);
        return this.tests.done(event.test);
      case 'run_finish':
        return this.finish();
      default:
        return undefined;
    }
  }

  private stepFailed(event: HookEvent | TestEvent): void {
    // What is declared inside our describe has us among its frames, and Jest is about to print them.
    framesAt('hook' in event ? event.hook.asyncError : event.test.asyncError);
    if (event.test) this.tests.stepEnded(event.test, false);
    else if ('hook' in event && event.describeBlock) this.blocks.hookFailed(event, event.describeBlock);
  }

  private start(): Promise<void> | void {
    const { docblockTags, planOnly, file } = this.jest;
    this.mirror.complete();
    const hasFilter = (file.settings.tags ?? file.settings.testList) !== undefined;
    if (this.declarer.hasAnnotations || docblockTags.length > 0 || hasFilter || planOnly) return this.plan();
    return this.current.indexConcurrentTests(this.ownRuns);
  }

  private async plan(): Promise<void> {
    const { jest, mirror } = this;
    const { state, planOnly } = jest;
    this.selection = new Selection(jest.file.settings, state.testNamePattern ?? undefined);
    try {
      await plan(mirror.root, this.selection, this.declarer.caseCount);
    } catch (error) {
      // The file fails as a whole, but what its sources have opened must still be closed.
      await this.blocks.closeEverything();
      throw error;
    }
    for (const [standIn, verdict] of this.declarer.standIns) {
      standIn.verdict ??= verdict;
      standIn.parameterized = true;
    }
    // The plan has applied -t, and knows names that circus does not.
    state.testNamePattern = null;
    applyPlan(mirror.root, mirror, this.ownRuns);
    if (planOnly) for (const test of testsUnder(state.rootDescribeBlock)) test.mode = 'skip';
    else enforceVerdicts(mirror.root, mirror);
    if (!planOnly) this.renumbered = new RenumberedSnapshots(jest.globals.expect.getState().snapshotState, mirror.root);
    this.current.indexConcurrentTests(this.ownRuns);
  }

  private async finish(): Promise<void> {
    const { jest, mirror, tests } = this;
    jest.enterTestCode();
    tests.failLateErrors();
    warnOfStaleSkips(mirror.root);
    this.caughtAborts.warn(jest.file);
    protectSnapshots(jest, mirror, this.declarer.standIns.keys(), tests.aborts);
    this.renumbered?.finish();
    const { deactivate, failOnSkip } = jest.file.settings;
    this.outcome = {
      tests: await collectResults(jest, mirror, tests.aborts),
      conditions: deactivate.length + failOnSkip.length > 0 ? conditionNames(mirror.root) : [],
      listedLines: [...(this.selection?.testList?.matchedLines ?? [])],
    };
    mirror.release();
    // On Node 20, storage that is in use slows every promise of the files that follow.
    runningTest.disable();
  }
}
