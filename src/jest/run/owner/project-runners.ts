import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { ownRunnerOf } from '../../config/own-runner';
import { runningJest } from '../../running-jest';
import { transformerFor } from '../../sharing/modules/compiler';
import { FILE_EVENTS, FileEvents, RESULTS } from './file-events';
import { Run } from './run';
import { owningTheRun, thenLeave } from './runner';
import type { Listener, Runner, RunnerClass, Watcher } from './runner-shapes';

interface Resolve {
  resolveRunner(resolver: string | undefined, where: object): string;
}

/** By name, since a package may have its own copy of jest-runner. */
function extendsJestRunner(candidate: unknown): boolean {
  if (typeof candidate !== 'function') return false;
  const isIt = candidate.name === 'TestRunner' && Object.getPrototypeOf(candidate).name === 'EmittingTestRunner';
  return isIt || extendsJestRunner(Object.getPrototypeOf(candidate));
}

/** Finds it as Jest would have. */
function pathOfRunner(config: Config.ProjectConfig): string {
  const { resolver, rootDir } = config;
  const { fromConfig } = runningJest(rootDir);
  return (fromConfig('jest-resolve') as Resolve).resolveRunner(resolver, {
    filePath: ownRunnerOf(config),
    requireResolveFunction: fromConfig.resolve,
    rootDir,
  });
}

/**
 * Stands in for the `runner` of each project that has its own. A subclass of jest-runner is made the owner of the run,
 * and any other is run as it is. Which it is cannot be told while the config loads, as it may need the transform.
 */
export class ProjectRunners implements Runner {
  readonly supportsEventEmitters = true;
  readonly #run: Run;
  readonly #arguments: ConstructorParameters<RunnerClass>;
  readonly #listeners = new Map<string, Listener>();

  constructor(...args: ConstructorParameters<RunnerClass>) {
    this.#arguments = args;
    this.#run = Run.join(args[0], [new.target, args[2]]);
  }

  on(name: string, listener: Listener): () => void {
    this.#listeners.set(name, listener);
    return () => void this.#listeners.delete(name);
  }

  runTests(tests: Test[], watcher: Watcher, options: unknown): Promise<void> {
    return thenLeave(this.#run, watcher, async () => {
      for (const [runner, own] of await this.#runnersOf(tests)) {
        const serial = (options as { serial: boolean }).serial || Boolean(runner.isSerial);
        await this.#runWith(runner, own, watcher, { serial });
      }
    });
  }

  async #runnersOf(tests: readonly Test[]): Promise<Iterable<[Runner, Test[]]>> {
    const byPath = new Map<string, [Runner, Test[]]>();
    const paths = new Map(
      [...new Set(tests.map(({ context }) => context.config))].map((each) => [each, pathOfRunner(each)]),
    );
    for (const [config, path] of paths) {
      if (byPath.has(path)) continue;
      const Own = await (await transformerFor(config)).requireAndTranspileModule<RunnerClass>(path);
      const runner = new (extendsJestRunner(Own) ? owningTheRun(Own) : Own)(...this.#arguments);
      byPath.set(path, [runner, tests.filter(({ context }) => paths.get(context.config) === path)]);
    }
    return byPath.values();
  }

  /** Jest's listeners. Any runner's result can make Jest bail, and only a subclass of jest-runner sees to that itself. */
  #listenersFor(runner: Runner, watcher: Watcher): Map<string, Listener> {
    const listeners = new Map(this.#listeners);
    if (extendsJestRunner(runner.constructor)) return listeners;
    const events = new FileEvents(this.#run, watcher, Infinity);
    for (const [name, listener] of this.#listeners) {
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
