/* The one run that several reports add up to. */
import { Completeness } from '../audit/completeness';
import { hasFailure, type Report, type ReportFile, THRESHOLD_FAILURE } from '../format';
import { type ChosenReport, doubledRuns } from './choose';

export interface CoverageOutcome {
  readonly totals: readonly { what: string; covered: number; total: number; percent: number }[];
  /** In the form of a report's `failures`. */
  readonly failures: readonly string[];
}

export interface MergedRun {
  readonly report: Report;
  readonly chosen: readonly ChosenReport[];
  readonly notices: readonly string[];
  readonly coverage?: CoverageOutcome;
}

const THRESHOLD_ADVICE =
  'A shard has checked coverageThreshold against its own part. Run the shards with --coverageThreshold={}, and ' +
  'check it with "merge --coverage".';

/** In the order of one run's report. */
function inOrder<File extends Pick<ReportFile, 'project' | 'path'>>(files: readonly File[]): File[] {
  const key = ({ project = '', path }: File): string => `${project}\0${path}`;
  return files.toSorted((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}

/** Why one report's run failed, besides its tests and files. An incomplete one is named among the gaps. */
function failuresOf({ path, report }: ChosenReport): string[] {
  const { failures = [], success, complete, files } = report;
  if (failures.length > 0) return failures.map((text) => (text.startsWith(' ') ? text : `${path}: ${text}`));
  return success === false && complete && !files.some(hasFailure) ? [`${path} is of a run that failed.`] : [];
}

/** The same run, with more reasons for which it fails. */
export function failing(run: MergedRun, more: readonly string[]): MergedRun {
  if (more.length === 0) return run;
  return { ...run, report: { ...run.report, success: false, failures: [...(run.report.failures ?? []), ...more] } };
}

export function noting(run: MergedRun, notice: string): MergedRun {
  return { ...run, notices: [...run.notices, notice] };
}

export function mergedRun(chosen: readonly ChosenReport[], notices: readonly string[]): MergedRun {
  const completeness = new Completeness();
  for (const { path, report } of chosen) completeness.add(path, report);
  const reports = chosen.map(({ report }) => report);
  const files = inOrder(reports.flatMap((report) => report.files));
  const first = reports.reduce((earliest, report) => (report.startedAt < earliest.startedAt ? report : earliest));
  const report: Report = {
    ...first,
    shard: undefined,
    seed: reports.every(({ seed }) => seed === first.seed) ? first.seed : undefined,
    complete: completeness.missingRuns() === 0,
    success: !files.some(hasFailure),
    failures: undefined,
    someFilesOnly: reports.every(({ someFilesOnly }) => someFilesOnly) || undefined,
    files,
    deselected: inOrder(reports.flatMap(({ deselected = [] }) => deselected)),
  };
  const hasCheckedAlone = ({ shard, failures }: Report): boolean => !!shard && !!failures?.includes(THRESHOLD_FAILURE);
  const advice = reports.some(hasCheckedAlone) ? [THRESHOLD_ADVICE] : [];
  const run = { report, chosen, notices: [...notices, ...completeness.doubts(), ...advice] };
  return failing(run, [
    ...completeness.gaps(),
    ...(report.complete ? doubledRuns(chosen) : []),
    ...chosen.flatMap(failuresOf),
  ]);
}
