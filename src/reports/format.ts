/* The JSON report is a stored format. Fields may be added; any other change needs a new version and a migration. */
import type { JupiterResult } from '../engine/results/types';

export const REPORT_FORMAT = 'jest-jupiter-report';
export const REPORT_VERSION = 1;

export interface ReportTest extends JupiterResult {
  /** The titles of its blocks, then its own. */
  readonly titles: readonly string[];
  /** From 2, for a test whose titles an earlier test in the file has too. */
  readonly occurrence?: number;
  readonly duration: number;
  readonly errors?: readonly string[];
}

export interface ReportFile {
  readonly path: string;
  readonly project?: string;
  readonly duration: number;
  /** A failure of the file itself: it did not load, or its clean-up failed. */
  readonly error?: string;
  readonly tests: readonly ReportTest[];
}

export interface Report {
  readonly format: typeof REPORT_FORMAT;
  readonly version: number;
  readonly startedAt: string;
  /** False when `--bail` or an interruption left files unrun. */
  readonly complete: boolean;
  readonly host: Readonly<Record<string, string>>;
  /** The host facts that were given rather than found. */
  readonly simulated: readonly string[];
  readonly files: readonly ReportFile[];
}
