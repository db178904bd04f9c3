import type { Config } from '@jest/types';
import type { TestFile } from '../../api/test-file/test-file';
import type { Execution } from '../../engine/execution/execution';
import type { AttemptRecord } from '../../engine/state/attempt-record';
import type { RunningJest } from '../running-jest';
import type { CircusEvent, CircusHook, CircusState, JestGlobals } from './circus/shapes';

/** One test file in circus, as the session has seen it. */
export interface JestFile {
  readonly file: TestFile;
  readonly jest: RunningJest;
  readonly config: Config.ProjectConfig;
  readonly runRoot: string;
  readonly sandbox: Record<string | symbol, unknown>;
  readonly globals: JestGlobals;
  readonly state: CircusState;
  /** The `beforeEach` in which Jest resets mocks and modules. */
  readonly resetHook: CircusHook | undefined;
  readonly docblockTags: readonly string[];
  /** Set by the `plan` command: decide everything and run nothing. */
  readonly planOnly: boolean;
  /** Jest 30's `waitForUnhandledRejections`. */
  readonly waitsForRejections: boolean;
  /** Whether the file has loaded our API, and so may call `currentTest()`. */
  usesApi(): boolean;
  /** Later releases of Jest 30 know which test any running code, and so any uncaught error, came from. */
  tracksTests(): boolean;
  /** Tells the environment's own handler of something that we did in circus's place. */
  announce(event: CircusEvent): Promise<void>;
  /** Jest 30 refuses `require` and timer control between tests. */
  readonly enterTestCode: () => void;
}

/** A callback may take as long as a hook may, or as its test may if that is longer. */
export function executionOf(attempt: AttemptRecord, jest: JestFile, testTimeout: number = 0): Execution {
  return { attempt, timeout: Math.max(testTimeout, jest.state.testTimeout), enterTestCode: jest.enterTestCode };
}
