/* What Jest gives a `testRunner`, and jest-circus as one. */
import type { JestEnvironment } from '@jest/environment';
import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { unmocked } from '../../support/loading/unmocked';
import { brokenAssumption, runningJest } from './running-jest';

interface Transformer {
  transform(...args: unknown[]): unknown;
  transformAsync(...args: unknown[]): Promise<unknown>;
}

export interface Runtime {
  /** At first the transformer was in a field of its own. Later releases have it in a cache. */
  readonly _scriptTransformer?: Transformer;
  readonly transformCache?: { readonly scriptTransformer?: Transformer };
  requireInternalModule(path: string): unknown;
  requireActual(from: string, name: string): unknown;
  setMock(from: string, name: string, factory: () => unknown): void;
}

export type SendMessage = (name: string, args: unknown) => unknown;

export type TestRunner = (
  globalConfig: Config.GlobalConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: Runtime,
  testPath: string,
  sendMessageToJest?: SendMessage,
) => Promise<TestResult>;

export function circusRunner(): TestRunner {
  const circus = unmocked(() => runningJest().fromCircus('jest-circus/runner') as TestRunner | { default: TestRunner });
  return typeof circus === 'function' ? circus : circus.default;
}

/** Keeps `automock` off a module. */
export function neverMock(runtime: Runtime, from: string, path: string): void {
  runtime.setMock(from, path, () => runtime.requireActual(from, path));
}

/** Calls `count` with 1 as each of the runtime's transforms starts, and with -1 as it ends. */
export function countTransforms(runtime: Runtime, count: (change: 1 | -1) => void): void {
  const transformer = runtime._scriptTransformer ?? runtime.transformCache?.scriptTransformer;
  if (!transformer)
    throw brokenAssumption('the transformer cannot be found, so withEnv would change how code is compiled');
  const { transform, transformAsync } = transformer;
  transformer.transform = (...args): unknown => {
    count(1);
    try {
      return transform.apply(transformer, args);
    } finally {
      count(-1);
    }
  };
  transformer.transformAsync = (...args): Promise<unknown> => {
    count(1);
    return transformAsync.apply(transformer, args).finally(() => count(-1));
  };
}
