import type { EnvironmentContext, JestEnvironment, JestEnvironmentConfig } from '@jest/environment';
import { checkFunction } from '../../support/errors/checks';
import { install } from './install';

export type EnvironmentClass = new (config: JestEnvironmentConfig, context: EnvironmentContext) => JestEnvironment;

/**
 * Adds jest-jupiter to a test environment, for a project whose `testRunner` is taken. Its own `handleTestEvent` stays.
 * @example
 * module.exports = withJupiterEnvironment(MyEnvironment);
 */
export function withJupiterEnvironment<Base extends new (config: never, context: never) => object>(base: Base): Base {
  checkFunction('withJupiterEnvironment', "an environment's class, such as its module's TestEnvironment", base);
  return class JupiterEnvironment extends (base as unknown as EnvironmentClass) {
    constructor(config: JestEnvironmentConfig, context: EnvironmentContext) {
      super(config, context);
      install(this, config.globalConfig, config.projectConfig, context.testPath);
    }
  } as unknown as Base;
}
