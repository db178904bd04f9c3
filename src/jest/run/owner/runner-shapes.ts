/* The parts of jest-runner 29.7 and 30 that we rely on. */
import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';

export interface Watcher {
  isInterrupted(): boolean;
  on(name: 'change', listener: (state: { interrupted: boolean }) => unknown): unknown;
}

export type Listener = (event: unknown[]) => unknown;

export interface Runner {
  /** Only in jest-runner and its subclasses. */
  _globalConfig?: Config.GlobalConfig;
  readonly supportsEventEmitters?: boolean;
  readonly isSerial?: boolean;
  on(name: string, listener: Listener): () => void;
  /** A runner that emits no events is given callbacks before its options. */
  runTests(tests: Test[], watcher: Watcher, ...rest: unknown[]): Promise<void>;
}

export type RunnerClass = new (globalConfig: Config.GlobalConfig, ...rest: unknown[]) => Runner;
