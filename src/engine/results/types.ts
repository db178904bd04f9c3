import type { Lock } from '../../api/annotations/annotation';
import type { FixtureTime } from '../../api/fixtures/fixture-time';
import { type Aliases, type NamedCondition, QUARANTINED } from '../../settings/condition-patterns';
import type { Outcome } from '../state/verdict';
import type { FilePart, WorkerNotes } from './parts';

/** The title of the test that stands in for a parameterized block with no cases. */
export const NO_CASES = '(no cases)';

/** The title of the test that stands in for a file that was not loaded. */
export const NOT_LOADED = '(file not loaded)';

/** The `jupiter` field of Jest's assertion result. */
export interface JupiterResult {
  /** `disabled`, `aborted` and `deselected` tests are all `pending` to Jest. */
  outcome: Outcome;
  /** Why it did not run, or why it was expected to fail. */
  reason?: string;
  /** The name of the condition that skipped it; `assumption` for an assumption. */
  condition?: string;
  /** Its own tags and the inherited ones. */
  tags: readonly string[];
  /** Where a skipped or flaky test is declared. The file is relative to the root of the run. */
  location?: { file: string; line: number };
  /** `unexpanded` is a parameterized test that stands in for cases that were not made. */
  parameterized?: 'case' | 'unexpanded';
  /** Whether it passed after failing. */
  flaky?: boolean;
  /** The failure of each attempt before the last. */
  failedAttempts?: readonly string[];
  /** From `quarantined`, however the test ended. `hasEnded` is set from the date `until` on. */
  quarantine?: { reason: string; until?: string; hasEnded?: true };
  /** The failure of a test that its quarantine has made a skip of. */
  error?: string;
  /** Under `--repeat`, in how many rounds it ran, and in how many of those it failed. */
  rounds?: { ran: number; failed: number };
  /** The locks that it runs under: its own and those of its blocks. */
  locks?: readonly Lock[];
  /** Whether it, or a block around it, is `isolated`. */
  isolated?: boolean;
  /** Milliseconds that it waited for locks. A block's wait is given with the first of its tests to run. */
  lockWait?: number;
  /** The run and worker fixtures that it gets through `inject` or `withFixtures`. */
  sharedFixtures?: readonly { name: string; scope: 'worker' | 'run' }[];
  /** From `xray` and `meta`. */
  properties?: Readonly<Record<string, string>>;
  /** From `context.report`. */
  entries?: readonly { key: string; value: string }[];
  /** From `context.attach`. */
  attachments?: readonly { name: string; base64: string }[];
}

/** A quarantined test that failed has run, although it is reported as skipped. */
export function hasRun({ outcome, condition }: Pick<JupiterResult, 'outcome' | 'condition'>): boolean {
  return outcome === 'passed' || outcome === 'failed' || (outcome === 'aborted' && condition === QUARANTINED);
}

export function failsUnderFailOnFlaky({ flaky, quarantine }: Partial<JupiterResult> = {}): boolean {
  return flaky === true && (!quarantine || quarantine.hasEnded === true);
}

/** A test as it stands in the source, without the titles of cases. */
export interface WrittenName {
  readonly titles: readonly string[];
  readonly namesakes: readonly number[];
}

/** A stretch of console output. */
export interface OutputChunk {
  readonly stream: 'stdout' | 'stderr';
  readonly text: string;
  /** From 2, for what a retry printed. */
  readonly attempt?: number;
}

export interface FileOutput {
  /** By position. */
  readonly ofTests: Readonly<Record<number, readonly OutputChunk[]>>;
  /** What was printed as the file loaded, and in `beforeAll` and `afterAll`. */
  readonly outsideTests: readonly OutputChunk[] | undefined;
}

/** What the runner tells the reporter about a file. `jest --json` leaves it out. */
export interface FileNotes {
  /** False when the tag filter ruled it out unseen, or a fixture of `fixtureEnv` aborted. */
  readonly loaded: boolean;
  /** Why the scan could not tell its tags, when it was loaded for that alone. */
  readonly scanGaveUp?: string;
  /** By position, results for tests that we did not touch and that were skipped or retried. */
  readonly untouched: Readonly<Record<number, JupiterResult>>;
  /** Every condition written in the file. */
  readonly conditions: readonly NamedCondition[];
  /** By position, the other names of the condition that skipped a test. */
  readonly aliases: Readonly<Record<number, Aliases>>;
  /** The lines of the test list that named something in the file. */
  readonly listedLines: readonly number[];
  /** By position, for a test that has namesakes. */
  readonly namesakes?: Readonly<Record<number, readonly number[]>>;
  /** By position, and only in an editor's run. */
  readonly writtenNames?: Readonly<Record<number, WrittenName>>;
  /** By position, the tests that `--rerun` must see run. */
  readonly listed?: Readonly<Record<number, true>>;
  /** The keys of `fixtureEnv` that its tags match. */
  readonly fixtureEnvKeys?: readonly string[];
  readonly warnings: readonly string[];
  /** Those of the warnings that fail the run under `strict`. */
  readonly slips?: readonly string[];
  /** Secrets that only the sandbox knew and that its results already hold. */
  readonly secrets: readonly string[];
  /** The files, besides the test file, that its tests' text is written in. Such text is no secret. */
  readonly writtenIn: readonly string[];
  /** By position, the failures of tests whose causes this Jest leaves out of `failureMessages`. */
  readonly fullErrors: Readonly<Record<number, readonly string[]>>;
  /** The same for a failure of the file itself, such as in `afterAll`. */
  readonly fileError?: string;
  /** Under `captureOutput`. It is redacted already. */
  readonly output?: FileOutput;
  /** The set-ups that the file asked for, of fixtures of any scope. */
  readonly fixtureTimes?: readonly FixtureTime[];
  /** Set if it has `parallel()`: whether it has tests for more than one worker. */
  readonly isParallel?: boolean;
  readonly inWorker?: WorkerNotes;
  /** In the place of `inWorker`, for a file that several workers have loaded. */
  readonly parts?: readonly FilePart[];
}

export interface WithResult {
  jupiter?: JupiterResult;
}

export interface WithNotes {
  jupiter?: FileNotes;
}
