import type { AssertionResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { sayNow } from '../../../engine/results/say-now';
import type { WithResult } from '../../../engine/results/types';
import { runVariables } from '../../../settings/variables';
import { andThen } from '../../../support/async/awaitable';
import { lazy } from '../../../support/loading/lazy';
import { addSumsForEditor } from '../../editors';
import {
  changeConfig,
  JestRunner,
  limitWorkers,
  type Listener,
  type RunnerClass,
  type Watcher,
} from '../../internals/jest-runner';
import { fileKey, HANDSHAKE, type Handshake, type OwnedConfig } from '../../worker/protocol';
import { type Past, type Schedule, scheduleOf } from '../dispatch/jobs';
import { settingsIfValid } from '../run-files';
import { restoreSettings } from '../selection/replaced-settings';
import { RunPlan } from '../selection/run-plan';
import type { NamedEvent } from '../splitting/running-file';
import { projectsOf } from '../test-files';
import { FILE_EVENTS, FileEvents, RESULTS } from './file-events';
import type { Emit } from './own-failures';
import { Run } from './run';
import { RunRecords } from './run-records';

const dispatcher = lazy((): typeof import('../dispatch/dispatcher') => require('../dispatch/dispatcher'));

/** jest-runner kills its workers as soon as it hears of an interruption, so it hears only once fixtures are closed. */
function closingFirst(watcher: Watcher, run: Run): Watcher {
  const on: Watcher['on'] = (name, listener) =>
    watcher.on(name, async (state) => {
      if (state.interrupted && run.isShared) await run.stop();
      return listener(state);
    });
  return new Proxy(watcher, {
    get(_, key): unknown {
      const member: unknown = key === 'on' ? on : Reflect.get(watcher, key);
      return typeof member === 'function' ? member.bind(watcher) : member;
    },
  });
}

const NO_COMPARING = 'under -u any snapshot passes, so --repeat cannot show one that differs between rounds.';
const NO_REPEAT = '--repeat runs these files once, since their project has a runner of its own.';

/** Jest prints nothing of a file whose tests are all skipped, but aborted ones have run, and so has their `afterAll`. */
function showIfItFailed(result: TestResult): void {
  const isAborted = ({ jupiter }: AssertionResult & WithResult): boolean => jupiter?.outcome === 'aborted';
  if (result.skipped && result.testExecError && result.testResults.some(isAborted)) result.skipped = false;
}

interface Dispatching {
  readonly schedule: Schedule;
  readonly repeat: number;
  maxFailuresOf(test: Test): number | undefined;
}

interface RunnerCall {
  readonly run: Run;
  readonly watcher: Watcher;
  readonly tests: readonly Test[];
  readonly emit: Emit;
}

/** Does a runner's work, and ends the run if it was the last. */
export async function thenLeave({ run, watcher, tests, emit }: RunnerCall, work: () => Promise<void>): Promise<void> {
  try {
    await run.ready;
    await work();
  } catch (error) {
    await run.leave(true);
    run.failures.print();
    throw error;
  }
  await run.leave(false);
  if (tests[0] && !watcher.isInterrupted()) await run.failures.failStandIn(tests[0], emit);
  else run.failures.print();
}

/** Makes jest-runner, or a subclass of it, the owner of the run: of its locks, its fixtures and which files load. */
export function owningTheRun(Base: RunnerClass): RunnerClass {
  return class JupiterRunner extends Base {
    readonly #run: Run;
    readonly #jestsListeners = new Set<readonly [name: string, listener: Listener]>();
    #events: FileEvents | undefined;
    #records: RunRecords | undefined;
    /** A runner may have several listeners to one event. */
    readonly #noted = new WeakSet<unknown[]>();
    #isDispatching = false;

    constructor(globalConfig: Config.GlobalConfig, ...rest: unknown[]) {
      const run = Run.join(globalConfig, [new.target, rest[1]]);
      super(run.ownedConfig, ...rest);
      this.#run = run;
      super.on(HANDSHAKE, ([handshake]) => run.accept(handshake as Handshake));
    }

    override on(name: string, listener: Listener): () => void {
      if (!FILE_EVENTS.includes(name)) return super.on(name, listener);
      const entry = [name, listener] as const;
      this.#jestsListeners.add(entry);
      const stop = super.on(name, (event) => (this.#isDispatching ? undefined : this.#pass(name, event, listener)));
      return () => {
        this.#jestsListeners.delete(entry);
        stop();
      };
    }

    override async runTests(tests: Test[], watcher: Watcher, ...rest: unknown[]): Promise<void> {
      // Our sequencer has done this, if the run has it.
      await restoreSettings(projectsOf(tests));
      const run = this.#run;
      // A runner that takes callbacks has no events through which to answer for a file.
      const plan = this.supportsEventEmitters ? RunPlan.forRunner(tests, run.ownedConfig) : undefined;
      const toLoad = tests.filter((test) => !plan?.decisionFor(test).ruledOut);
      const records = (this.#records = new RunRecords(run, plan, toLoad));
      const events = (this.#events = new FileEvents(run, watcher));
      const { serial } = rest[0] as { serial: boolean };
      const dispatching = this.#dispatching(toLoad, { history: records.history, times: plan?.times }, serial);
      // Not in band, even for one file: a test that leaves a server open would then keep Jest from exiting.
      if (toLoad.length < tests.length && !serial && !dispatching) limitWorkers(this, toLoad.length);
      if (plan?.rerun) {
        const listed = toLoad.map((test) => [fileKey(test.context.config, test.path), plan.rerun?.listedIn(test)]);
        changeConfig(this, { jupiterRerun: Object.fromEntries(listed) as OwnedConfig['jupiterRerun'] });
      }
      const emit: Emit = (name, event) => this.#tellJest(name, event);
      return thenLeave({ run, watcher, tests, emit }, async () => {
        for (const [test, result] of plan?.notLoaded(tests) ?? []) {
          if (watcher.isInterrupted()) break;
          if (!plan?.isStandIn(test)) plan?.rerun?.add(test, result);
          await emit('test-file-start', [test]);
          await emit('test-file-success', [test, result]);
        }
        if (dispatching) await this.#dispatch(dispatching, events, closingFirst(watcher, run), serial);
        else if (toLoad.length > 0) await super.runTests(toLoad, closingFirst(watcher, run), ...rest);
        records.finish(dispatching !== undefined, watcher.isInterrupted());
        // A project's own runner may leave files out on purpose.
        if (Base === JestRunner) events.expectResultsOf(toLoad);
      });
    }

    #dispatching(
      tests: readonly Test[],
      { history, times }: Partial<Past>,
      isSerial: boolean,
    ): Dispatching | undefined {
      if (!history || tests.length === 0) return undefined;
      const { ownedConfig } = this.#run;
      const { repeat } = runVariables(process.env);
      // A project's own runner may choose and order files by their paths.
      if (Base !== JestRunner) return void (repeat > 1 && sayNow(NO_REPEAT));
      if (repeat > 1 && ownedConfig.updateSnapshot === 'all') sayNow(NO_COMPARING);
      const limits = new Map(
        projectsOf(tests).map((config) => [config, settingsIfValid(config, ownedConfig.rootDir)?.maxFailures]),
      );
      const schedule = scheduleOf(tests, { history, times }, ownedConfig, {
        isSerial,
        repeat,
        mayStop: [...limits.values()].some(Boolean),
      });
      return (
        schedule && { schedule, repeat, maxFailuresOf: ({ context }): number | undefined => limits.get(context.config) }
      );
    }

    async #dispatch(
      { schedule, ...rules }: Dispatching,
      events: FileEvents,
      watcher: Watcher,
      wasSerial: boolean,
    ): Promise<void> {
      const made = new (dispatcher().Dispatcher)(schedule, {
        ...rules,
        runner: this,
        run: this.#run,
        events,
        showsProgress: !wasSerial,
      });
      this.#isDispatching = true;
      const tell = (told: NamedEvent | undefined): unknown =>
        told && this.#tellJest(...told, (listener) => this.#pass(...told, listener));
      for (const name of FILE_EVENTS) super.on(name, (event) => andThen(made.translate(name, event), tell));
      await super.runTests(made.placeholders, watcher, { serial: schedule.isSerial }).finally(() => made.stop());
      for (const told of watcher.isInterrupted() ? [] : made.leftOver()) await tell(told);
    }

    #pass(name: string, event: unknown[], listener: Listener): unknown {
      const [test, result] = event as [Test, TestResult];
      if (RESULTS.includes(name) && !this.#noted.has(event)) {
        this.#noted.add(event);
        if (name === 'test-file-success') showIfItFailed(result);
        this.#records?.add(test, name === 'test-file-success' ? result : undefined);
        // Last, since our notes go by position.
        if (name === 'test-file-success') addSumsForEditor(result);
      }
      return this.#events ? this.#events.pass(name, event, listener) : listener(event);
    }

    async #tellJest(
      name: string,
      event: unknown[],
      call = (listener: Listener): unknown => listener(event),
    ): Promise<void> {
      for (const [wanted, listener] of this.#jestsListeners) if (wanted === name) await call(listener);
    }
  };
}
