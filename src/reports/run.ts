import type { Redact } from '../engine/results/secrets';
import type { FileNotes, JupiterResult } from '../engine/results/types';
import type { Settings } from '../settings/types';

/** One test's result, before anything is redacted. */
export interface RanTest {
  /** The titles of its blocks, then its own. */
  readonly titles: readonly string[];
  readonly result: JupiterResult;
  readonly duration: number;
  /** The text of each failure, with its causes. */
  readonly errors: readonly string[];
  /** Calls the reporter's `metadata` function for it, if there is one. */
  mapMetadata(): unknown;
}

/** One file's results. Every report is made from a list of these. */
export interface RanFile {
  /** From the root of the run. */
  readonly path: string;
  readonly project: string | undefined;
  /** Missing when the project's settings are bad, which the file's own failure says. */
  readonly settings: Settings | undefined;
  /** Missing when the file failed to load, or was not run by us. */
  readonly notes: FileNotes | undefined;
  readonly duration: number;
  /** A failure of the file itself: as a message and stack, and as the terminal shows it. */
  readonly error: { readonly stack: string; readonly printed: string } | undefined;
  readonly tests: readonly RanTest[];
  /** Everything that we print or store of this file goes through it. */
  readonly redact: Redact;
}

export function distinctSettings(files: readonly RanFile[]): Settings[] {
  return [...new Set(files.flatMap(({ settings }) => settings ?? []))];
}
