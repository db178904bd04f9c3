/* The JSON report is a stored format. Fields may be added; any other change needs a new version and a migration. */
import type { FixtureTime } from '../api/fixtures/fixture-time';
import type { FilePart, Wait } from '../engine/results/parts';
import type { JupiterResult, OutputChunk } from '../engine/results/types';
import type { Aliases } from '../settings/condition-patterns';

export const REPORT_FORMAT = 'jest-jupiter-report';
export const REPORT_VERSION = 1;
export const TIMINGS_FORMAT = 'jest-jupiter-timings';
/** Starts an entry of `failures`, before the name of a setting. `merge` and `--rerun` read it, so it cannot change. */
export const FAILS_UNDER = 'The run fails under';
export const THRESHOLD_FAILURE = `${FAILS_UNDER} coverageThreshold:`;
/** By this, a later run knows that it may replace an HTML page. */
export const PAGE_MARK = '<meta name="generator" content="jest-jupiter report">';

export interface ReportTest extends Omit<JupiterResult, 'error'>, Aliases {
  /** The titles of its blocks, then its own. */
  readonly titles: readonly string[];
  /** From 2, for a test whose titles an earlier test in the file has too. */
  readonly occurrence?: number;
  /** For each title, its place among namesakes as written, from 1. Missing where `occurrence` says the same. */
  readonly namesakes?: readonly number[];
  readonly duration: number;
  /** Those of a quarantined failure too. */
  readonly errors?: readonly string[];
  readonly output?: readonly OutputChunk[];
}

export interface ReportWait extends Pick<Wait, 'for' | 'name' | 'duration'> {
  readonly startedAt: string;
}

/** One worker's load of a file. */
export interface ReportPart extends Pick<FilePart, 'worker' | 'duration' | 'tests'> {
  readonly startedAt: string;
  readonly waits?: readonly ReportWait[];
}

export interface ReportFile {
  readonly path: string;
  readonly project?: string;
  /** Missing in the first reports of this version. */
  readonly startedAt?: string;
  readonly duration: number;
  /** A failure of the file itself: it did not load, or its clean-up failed. */
  readonly error?: string;
  /** What it printed outside its tests. */
  readonly output?: readonly OutputChunk[];
  readonly fixtures?: readonly FixtureTime[];
  /** Missing in the first reports of this version, and for a file that failed to load. */
  readonly parts?: readonly ReportPart[];
  readonly tests: readonly ReportTest[];
}

export type DeselectedTest = Pick<ReportTest, 'titles' | 'occurrence' | 'namesakes' | 'parameterized' | 'reason'>;

/** What the filters left out of one file. A file that was not loaded has one `unexpanded` test, with no titles. */
export interface DeselectedFile extends Pick<ReportFile, 'path' | 'project'> {
  readonly tests: readonly DeselectedTest[];
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
  /** The same for shards that divided the same files in the same way. Empty until the run has ended. */
  readonly set: string;
  /** The same for shards of the same files under the same filters, however those were divided. Known from the start. */
  readonly selection?: string;
}

export interface StoredSourceMap {
  /** From the folder of the module. */
  readonly sources: readonly string[];
  readonly sourceRoot?: string;
  readonly file?: string;
}

/** A module's coverage, before any source map is applied. */
export interface StoredModule {
  readonly path: string;
  /** Of its source, so that another version of it is never added to this one. */
  readonly digest: string;
  /** Istanbul's maps and counters, or V8's `functions`. */
  readonly hits: object;
  readonly sourceMap?: StoredSourceMap;
  /** For V8, whose ranges are offsets: the compiled code, blanked out, and the length of what Jest 29 puts before it. */
  readonly compiled?: string;
  readonly wrapperLength?: number;
}

export interface StoredCoverage {
  readonly provider: 'babel' | 'v8';
  /** The working folder, from the root. Babel covers nothing outside it, and the paths of thresholds start there. */
  readonly folder: string;
  readonly loaded: readonly StoredModule[];
  /** The files of `collectCoverageFrom` that no test of this shard has loaded. */
  readonly unloaded: readonly { readonly project: string; readonly paths: readonly string[] }[];
}

export interface Report {
  readonly format: typeof REPORT_FORMAT;
  readonly version: number;
  readonly startedAt: string;
  /** The name in the `package.json` at the root of the run. */
  readonly package?: string;
  /** False until the run has ended, and when `--bail` or an interruption left files unrun. */
  readonly complete: boolean;
  /** The verdict. Missing in the first reports of this version. */
  readonly success?: boolean;
  /** Why the run fails besides its tests and files. An entry that starts with a space goes on from the one before. */
  readonly failures?: readonly string[];
  /** Set under `--randomize`. */
  readonly seed?: number;
  /** Set under `--shard`. */
  readonly shard?: Shard;
  /** Set when Jest was asked for only some files, which leaves the others out of `deselected` too. */
  readonly someFilesOnly?: true;
  readonly host: Readonly<Record<string, string>>;
  /** The host facts that were given rather than found. */
  readonly simulated: readonly string[];
  readonly files: readonly ReportFile[];
  /** Missing in the first reports of this version, which do not name their shard either. */
  readonly deselected?: readonly DeselectedFile[];
  /** Set under `--shard` with `--coverage`. */
  readonly coverage?: StoredCoverage;
}

export function hasFailure({ error, tests }: ReportFile): boolean {
  return error !== undefined || tests.some(({ outcome }) => outcome === 'failed');
}

/** Tells a file from the others of its run, on any system. */
export function fileName({ project, path }: Pick<ReportFile, 'project' | 'path'>): string {
  return (project === undefined ? '' : `[${project}] `) + path.replaceAll('\\', '/');
}
