import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { OWN_RUNNER } from '../../config/own-runner';
import { runningJest } from '../../running-jest';
import { transformerFor } from '../../sharing/modules/compiler';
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
function pathOfRunner({ testEnvironmentOptions, resolver, rootDir }: Config.ProjectConfig): string {
  const { fromConfig } = runningJest(rootDir);
  return (fromConfig('jest-resolve') as Resolve).resolveRunner(resolver, {
    filePath: testEnvironmentOptions[OWN_RUNNER],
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
    this.#run = Run.join(args[0]);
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

  async #runWith(runner: Runner, tests: Test[], watcher: Watcher, options: object): Promise<void> {
    if (runner.supportsEventEmitters) {
      for (const [name, listener] of this.#listeners) runner.on(name, listener);
      return runner.runTests(tests, watcher, options);
    }
    const callbacks = ['start', 'success', 'failure'].map(
      (step) =>
        (...event: unknown[]): unknown =>
          this.#listeners.get(`test-file-${step}`)?.(event),
    );
    return runner.runTests(tests, watcher, ...callbacks, options);
  }
}
