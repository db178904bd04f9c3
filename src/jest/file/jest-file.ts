import type { Config } from '@jest/types';
import type { TestFile } from '../../api/test-file/test-file';
import type { Execution } from '../../engine/execution/execution';
import type { AttemptRecord } from '../../engine/state/attempt-record';
import type { RunningJest } from '../running-jest';
import type { CircusEvent, CircusHook, CircusState, JestGlobals } from './circus/shapes';

/** One test file in circus, with what the parts of a `FileRun` need from Jest. */
export interface JestFile {
  readonly file: TestFile;
  readonly installed: RunningJest;
  readonly config: Config.ProjectConfig;
  readonly runRoot: string;
  readonly sandbox: Record<string | symbol, unknown>;
  readonly globals: JestGlobals;
  readonly state: CircusState;
  /** The `beforeEach` in which Jest resets mocks and modules. */
  readonly resetHook: CircusHook | undefined;
  readonly fileTags: readonly string[];
  /** Set by the `plan` command: decide everything and run nothing. */
  readonly planOnly: boolean;
  /** Jest 30's `waitForUnhandledRejections`. */
  readonly waitsForRejections: boolean;
  /** Whether the file has loaded our API, and so may call `currentTest()`. */
  usesApi(): boolean;
  /** Whether the file's own text has the word `currentTest`. */
  readonly namesCurrentTest: boolean;
  /** From 30.5, Jest knows which test any running code, and so any uncaught error, came from. */
  hasTestIdentity(): boolean;
  /** Tells the environment's own handler of something that we did in circus's place. */
  announce(event: CircusEvent): Promise<void>;
  /** Call this before any of the user's code that runs outside a hook or test, where Jest 30 refuses `require`. */
  readonly enterTestCode: () => void;
}

/** Each callback gets Jest's `testTimeout`, or the test's own timeout if that is longer. */
export function executionOf(attempt: AttemptRecord, jest: JestFile, testTimeout: number = 0): Execution {
  return { attempt, timeout: Math.max(testTimeout, jest.state.testTimeout), enterTestCode: jest.enterTestCode };
}
