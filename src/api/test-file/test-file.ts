import type { Environment, Settings } from '../../settings/types';
import type { Awaitable } from '../../support/async/awaitable';
import type { Realm } from '../../support/system/realm';
import type { Context } from '../annotations/types';
import type { FixtureTime } from '../fixtures/fixture-time';
import type { RunOwner } from './run-owner';

/** What built-ins need from the place where a test file runs. */
export interface TestFile {
  readonly path: string;
  readonly rootDir: string;
  readonly settings: Settings;
  readonly realm: Realm;
  /** Answers from built-in probes, shared for as long as they cannot go stale. */
  readonly probes: Map<string, Awaitable<unknown>>;
  /** The `process.env` that tests see now. Jest gives them a copy, and a test may replace that with its own. */
  env(): Environment;
  /** Jest's copy, even if a test has replaced it since. */
  readonly originalEnv: Environment;
  /** Sets a variable of Node's own process, for child processes and the time zone. Returns the function that undoes it. */
  setRealVariable(name: string, value: string | undefined): () => void;
  /** Loads a module as the test file would, through the project's transform. */
  load(specifier: string, isEsModule?: boolean): Awaitable<unknown>;
  /** Throws if nothing owns the run. `user` names what needs it, for that error. */
  runOwner(user: string, isConcurrent?: boolean): RunOwner;
  /** Says something in the run's summary. */
  readonly warn: (message: string) => void;
  /** Like `warn`, for a mistake that fails the run under `strict`. */
  readonly warnOfMisuse: (message: string) => void;
  /** Says that tests get their text from this file, so that none of it is taken for a secret. */
  noteDataFile(path: string): void;
  /** Remembers the secrets that are in `env()` now, so that they stay hidden after they are unset. */
  noteSecrets(): void;
  readonly noteFixtureTime: (time: FixtureTime) => void;
}

export const TEST_FILE = Symbol.for('jest-jupiter.file');

export function fileOf(context: Context): TestFile {
  return (context as unknown as { [TEST_FILE]: TestFile })[TEST_FILE];
}
