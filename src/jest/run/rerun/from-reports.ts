import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { failsUnderFailOnFlaky } from '../../../engine/results/types';
import { MAX_FAILURES } from '../../../engine/state/verdict';
import { Completeness } from '../../../reports/audit/completeness';
import { hostLabel } from '../../../reports/audit/merge';
import { packageNameIn } from '../../../reports/files/run-reports';
import { FAILS_UNDER, fileName, type Report } from '../../../reports/format';
import type { ListedTest } from '../../../reports/identity';
import { chooseReports, type ChosenReport } from '../../../reports/merge/choose';
import { stopError } from '../../../support/errors/misuse';
import { listedAmong, needsRerun, WHOLE_FILE } from './listed';

export interface ReportedFailures {
  /** By the name of each file. */
  readonly listed: ReadonlyMap<string, readonly ListedTest[]>;
  /** For each run that stopped early, the files that it has finished. */
  readonly finished: readonly ReadonlySet<string>[];
  readonly notices: readonly string[];
}

function isOfProject({ package: name, files }: Report, runRoot: string): boolean {
  const own = packageNameIn(runRoot);
  if (name !== undefined && own !== undefined && name !== own) return false;
  return files.length === 0 || files.some(({ path }) => existsSync(resolve(runRoot, path.replaceAll('\\', '/'))));
}

/** A folder of a monorepo may also hold the reports of other packages. */
function ofProject(chosen: readonly ChosenReport[], runRoot: string): ChosenReport[] {
  const foreign = chosen.filter(({ report }) => !isOfProject(report, runRoot));
  const own = chosen.filter((each) => !foreign.includes(each));
  const [first] = foreign;
  if (!first || own.some(({ report }) => report.files.length > 0)) return own;
  const { package: name, files } = first.report;
  const sign =
    name === undefined || name === packageNameIn(runRoot)
      ? `none of its files, such as ${files[0]?.path}, is here`
      : `it is of the package "${name}"`;
  throw stopError(
    `--rerun: ${first.path} is from another project than ${runRoot}: ${sign}. Run this in the project that wrote it.`,
  );
}

function failsUnder(setting: string, { failures = [] }: Report): boolean {
  return failures.some((text) => text.startsWith(`${FAILS_UNDER} ${setting}`));
}

/** `maxFailures` names all that it has stopped. */
function leavesFilesOut({ complete, files }: Report): boolean {
  return !complete && !files.some(({ tests }) => tests.some(({ condition }) => condition === MAX_FAILURES));
}

/** What the run of one report has finished, with its other shards. Another host or job says nothing of that. */
function finishedBeside(stopped: Report, reports: readonly Report[]): Set<string> {
  // It may have replaced the only report that named the failures which it did not run.
  if (failsUnder('rerun', stopped)) return new Set();
  const isOfRun = (other: Report): boolean =>
    other === stopped ||
    (!!stopped.shard?.selection &&
      other.shard?.selection === stopped.shard.selection &&
      hostLabel(other) === hostLabel(stopped));
  return new Set(
    reports.filter(isOfRun).flatMap(({ files, deselected = [] }) => [...files, ...deselected].map(fileName)),
  );
}

/** What the reports lack, or failed for besides their tests. No rerun can mend that. */
function noticesOn(chosen: readonly ChosenReport[]): string[] {
  const completeness = new Completeness();
  for (const { path, report } of chosen.filter((each) => each.report.complete)) completeness.add(path, report);
  const hasFailedOtherwise = ({ report }: ChosenReport): boolean =>
    report.complete && !!report.failures?.length && !failsUnder('rerun', report) && !failsUnder('failOnFlaky', report);
  return [
    ...(completeness.missingRuns() > 0
      ? [`--rerun knows only of the shards that it was given. ${completeness.gaps().join(' ')}`]
      : []),
    ...chosen
      .filter(hasFailedOtherwise)
      .map(({ path }) => `${path} failed for more than its tests, which --rerun does not check.`),
  ];
}

export function failuresInReports(path: string, runRoot: string): ReportedFailures {
  const chosen = ofProject(chooseReports([path], 'rerun').chosen, runRoot);
  const reports = chosen.map(({ report }) => report);
  const listed = new Map<string, ListedTest[]>();
  for (const report of reports) {
    const leftOut = new Map(report.deselected?.map((file) => [fileName(file), file.tests]));
    const refusesFlaky = failsUnder('failOnFlaky', report);
    for (const file of report.files) {
      const [name, { error, tests }] = [fileName(file), file];
      const all = [...tests, ...(leftOut.get(name) ?? [])];
      const failed = tests.filter((test) => needsRerun(test) || (refusesFlaky && failsUnderFailOnFlaky(test)));
      const own = error === undefined ? listedAmong(all, failed) : [WHOLE_FILE];
      if (own.length > 0) listed.set(name, [...(listed.get(name) ?? []), ...own]);
    }
  }
  const stopped = reports.filter((report) => leavesFilesOut(report) || failsUnder('rerun', report));
  return { listed, finished: stopped.map((report) => finishedBeside(report, reports)), notices: noticesOn(chosen) };
}
