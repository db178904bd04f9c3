import type { EnvironmentContext, JestEnvironment, JestEnvironmentConfig } from '@jest/environment';
import { checkFunction } from '../../support/errors/checks';
import { stopError } from '../../support/errors/misuse';
import { findPackage } from '../config/find-package';
import type { CircusTimers } from '../internals/circus/timers';
import { jestNodeEnvironment } from '../internals/packages';
import { install } from './install';

export type EnvironmentClass = new (config: JestEnvironmentConfig, context: EnvironmentContext) => JestEnvironment;

interface EnvironmentModule {
  readonly TestEnvironment: EnvironmentClass;
}

export function nodeEnvironment(): EnvironmentClass {
  return jestNodeEnvironment() as EnvironmentClass;
}

/** The jsdom environment that the project has installed. */
export function jsdomEnvironment(): EnvironmentClass {
  const jsdom = findPackage('jest-environment-jsdom');
  if (!jsdom) throw stopError('this environment needs jsdom. Run "npm install --save-dev jest-environment-jsdom".');
  return (require(jsdom.resolve()) as EnvironmentModule).TestEnvironment;
}

/**
 * Adds jest-jupiter to a test environment, for a project whose `testRunner` is taken. Its own `handleTestEvent` stays.
 * @example
 * module.exports = withJupiterEnvironment(MyEnvironment);
 */
export function withJupiterEnvironment<Base extends new (config: never, context: never) => object>(base: Base): Base {
  checkFunction('withJupiterEnvironment', "an environment's class, such as its module's TestEnvironment", base);
  return class JupiterEnvironment extends (base as unknown as EnvironmentClass) {
    readonly #timers: CircusTimers;

    constructor(config: JestEnvironmentConfig, context: EnvironmentContext) {
      super(config, context);
      this.#timers = install(this, config.globalConfig, config.projectConfig, context.testPath).timers;
    }

    override async setup(): Promise<void> {
      await super.setup();
      this.#timers.lend();
    }
  } as unknown as Base;
}
