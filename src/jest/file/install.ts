import type { JestEnvironment } from '@jest/environment';
import type { Config } from '@jest/types';
import { BRIDGE, type Bridge } from '../../api/test-file/runner';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { OWN_RUNNER } from '../config/own-runner';
import { reporterOptions } from '../our-reporter';
import type { EventHandler } from './circus/shapes';
import { tellConsole } from './console';
import { FileListener } from './listener';

const publicApi = lazy((): unknown => require('../../index'));
const decorators = lazy((): unknown => require('../../api/classes/decorators'));
const flakyFile = lazy((): typeof import('./reporting/flaky-file') => require('./reporting/flaky-file'));

const INSTALLED = Symbol.for('jest-jupiter.installed');

interface Installation {
  readonly listener: FileListener;
  /** Without the runner, reasons never reach Jest's results. */
  hasRunner: boolean;
  isOnlyHandler(): boolean;
}

/** Chains our event handler before the environment's own. Installing twice gives the first installation. */
export function install(
  environment: JestEnvironment,
  globalConfig: Config.GlobalConfig,
  config: Config.ProjectConfig,
  testPath: string,
): Installation {
  const target = environment as unknown as { [INSTALLED]?: Installation; handleTestEvent?: EventHandler };
  if (target[INSTALLED]) return target[INSTALLED];
  const sandbox = environment.global as unknown as Record<string | symbol, unknown>;
  // Jest's node environment makes a global of each of its options.
  for (const key of ['jupiter', OWN_RUNNER])
    if (sandbox[key] && sandbox[key] === config.testEnvironmentOptions[key]) Reflect.deleteProperty(sandbox, key);
  const environmentHandler = target.handleTestEvent?.bind(environment);
  // A subclass of our environment may yet wrap the handler.
  const isOnlyHandler = (): boolean => !environmentHandler && target.handleTestEvent === handler;
  // Under the runner, `setupFiles` have run by now.
  const listener = unmocked(
    () => new FileListener({ globalConfig, config, testPath, sandbox, environmentHandler, isOnlyHandler }),
  );
  const installation = { listener, hasRunner: false, isOnlyHandler };
  const api = (): unknown => {
    // A file that imports the API may call currentTest() in any test, so its run is followed from the start.
    listener.runner();
    return publicApi();
  };
  const bridge: Bridge = { api, decorators, runner: () => listener.runner() };
  Object.defineProperty(sandbox, BRIDGE, { value: bridge, configurable: true });

  let log: ((text: string) => void) | undefined;
  const hasReporter = reporterOptions(globalConfig) !== undefined;
  const isUnreported = (): boolean => !hasReporter || !installation.hasRunner;
  const handler: EventHandler = (event, state) => {
    // Taken before a test can mock it.
    if (event.name === 'setup') log = environment.global.console.log.bind(environment.global.console);
    if (event.name === 'teardown' && log && !listener.planOnly && isUnreported())
      tellConsole(listener, globalConfig, globalConfig.silent ? undefined : log);
    const handled = listener.handle(event, state);
    if (event.name !== 'run_finish' || !listener.settings.failOnFlaky || !isUnreported()) return handled;
    return Promise.resolve(handled).then(() => flakyFile().failIfFlaky(listener, state));
  };
  target.handleTestEvent = handler;
  return (target[INSTALLED] = installation);
}
