import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { PLAN_RUNNER_VARIABLE, PLAN_VARIABLE } from '../../../settings/variables';
import { stopError } from '../../../support/errors/misuse';
import { projectPath } from '../../../support/text/paths';
import { isOurs, isWrapping, ownRunnerOf } from '../../config/own-runner';
import { transformerFor } from '../../internals/compiler';
import {
  extendsJestRunner,
  type Listener,
  type Runner,
  type RunnerClass,
  type Watcher,
} from '../../internals/jest-runner';
import { resolveRunner } from '../../internals/packages';
import { readConfigsWith } from '../../internals/read-configs';
import { standInResult } from '../../not-loaded';
import { projectsOf } from '../test-files';
import { FILE_EVENTS, FileEvents, RESULTS } from './file-events';
import type { Emit } from './own-failures';
import { Run } from './run';
import { owningTheRun, thenLeave } from './runner';

class Emitter {
  readonly supportsEventEmitters = true;
  protected readonly listeners = new Map<string, Listener>();

  on(name: string, listener: Listener): () => void {
    this.listeners.set(name, listener);
    return () => void this.listeners.delete(name);
  }
}

/** Takes the place of a runner of another kind under `plan`. That one could only be asked by letting it run. */
class ListingRunner extends Emitter implements Runner {
  constructor(private readonly name: string) {
    super();
  }

  async runTests(tests: Test[]): Promise<void> {
    const jupiter = { outcome: 'passed', reason: `it has its own runner, ${this.name}`, tags: [] } as const;
    for (const test of tests)
      await this.listeners.get('test-file-success')?.([test, standInResult(test.context.config, test.path, jupiter)]);
  }
}

/** Finds it as Jest would have. */
function pathOfRunner(config: Config.ProjectConfig): string {
  const { runner } = config;
  if (!isOurs(runner)) return runner;
  return resolveRunner(isWrapping(runner) ? ownRunnerOf(config) : 'jest-runner', config);
}

/** Each project as it is configured, which under `plan` is hidden by the flag that has put us in every runner's place. */
async function asConfigured(projects: readonly Config.ProjectConfig[]): Promise<readonly Config.ProjectConfig[]> {
  if (process.env[PLAN_VARIABLE] === undefined) return projects;
  const read = await readConfigsWith({ runner: process.env[PLAN_RUNNER_VARIABLE] || undefined });
  return projects.map(({ id, rootDir }) => {
    const found = read?.configs.find((config) => config.id === id);
    if (found) return found;
    throw stopError(
      `plan cannot tell which runner the project in ${rootDir} has. Make its config the same each time it is read.`,
    );
  });
}

/**
 * Stands in for the `runner` of each project that has its own. A subclass of jest-runner is made the owner of the run,
 * and any other is run as it is. Which it is cannot be told while the config loads, as it may need the transform.
 */
export class ProjectRunners extends Emitter implements Runner {
  readonly #run: Run;
  readonly #arguments: ConstructorParameters<RunnerClass>;

  constructor(...args: ConstructorParameters<RunnerClass>) {
    super();
    this.#arguments = args;
    this.#run = Run.join(args[0], [new.target, args[2]]);
  }

  runTests(tests: Test[], watcher: Watcher, options: unknown): Promise<void> {
    const emit: Emit = (name, event) => this.listeners.get(name)?.(event);
    return thenLeave({ run: this.#run, watcher, tests, emit }, async () => {
      for (const [runner, own] of await this.#runnersOf(tests)) {
        const serial = (options as { serial: boolean }).serial || Boolean(runner.isSerial);
        await this.#runWith(runner, own, watcher, { serial });
      }
    });
  }

  async #runnersOf(tests: readonly Test[]): Promise<Iterable<[Runner, Test[]]>> {
    const byPath = new Map<string, [Runner, Test[]]>();
    const projects = await asConfigured(projectsOf(tests));
    const paths = new Map(projects.map((each) => [each.id, pathOfRunner(each)]));
    for (const config of projects) {
      const path = paths.get(config.id) as string;
      if (byPath.has(path)) continue;
      const own = tests.filter(({ context }) => paths.get(context.config.id) === path);
      byPath.set(path, [await this.#runnerAt(path, config), own]);
    }
    return byPath.values();
  }

  async #runnerAt(path: string, config: Config.ProjectConfig): Promise<Runner> {
    const [globalConfig, context] = this.#arguments;
    const Own = await (await transformerFor(config)).requireAndTranspileModule<RunnerClass>(path);
    const isJests = extendsJestRunner(Own);
    if (!isJests && process.env[PLAN_VARIABLE] !== undefined)
      return new ListingRunner(projectPath(config.rootDir, path));
    return new (isJests ? owningTheRun(Own) : Own)(
      globalConfig,
      context,
      (config as { runnerOptions?: unknown }).runnerOptions,
    );
  }

  /** Jest's listeners. Any runner's result can make Jest bail, and only a subclass of jest-runner sees to that itself. */
  #listenersFor(runner: Runner, watcher: Watcher): Map<string, Listener> {
    const listeners = new Map(this.listeners);
    if (extendsJestRunner(runner.constructor)) return listeners;
    const events = new FileEvents(this.#run, watcher);
    for (const [name, listener] of this.listeners) {
      if (RESULTS.includes(name)) listeners.set(name, (event) => events.pass(name, event, listener));
    }
    return listeners;
  }

  async #runWith(runner: Runner, tests: Test[], watcher: Watcher, options: object): Promise<void> {
    const listeners = this.#listenersFor(runner, watcher);
    if (runner.supportsEventEmitters) {
      for (const [name, listener] of listeners) runner.on(name, listener);
      return runner.runTests(tests, watcher, options);
    }
    const callbacks = FILE_EVENTS.map(
      (name) =>
        (...event: unknown[]): unknown =>
          listeners.get(name)?.(event),
    );
    return runner.runTests(tests, watcher, ...callbacks, options);
  }
}
