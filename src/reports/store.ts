import { messageOf } from '../errors/misuse';
import { currentFacts, hostFacts, simulatedFacts } from '../host/facts';
import { lazy } from '../loading/lazy';
import { redactor, secretsIn } from '../results/secrets';
import { type Report, REPORT_FORMAT, REPORT_VERSION, type ReportFile } from './format';
import { notesOf } from './jest-results';
import { type MetadataMapper, reportFile } from './report-file';
import type { RanFile } from './run';
import { writeAtomically } from './write';

const xml = lazy((): typeof import('./xml') => require('./xml'));

export type ReportKind = 'xml' | 'json';

interface StoredRun {
  readonly files: readonly RanFile[];
  readonly runRoot: string;
  readonly startTime: number;
  readonly complete: boolean;
  readonly metadata: MetadataMapper | undefined;
  /** The report that a file belongs in. With no file: the one to write when no file ran. */
  pathFor(kind: ReportKind, file?: RanFile): string | undefined;
}

function reportOf(run: StoredRun, files: readonly RanFile[], prepare: (file: RanFile) => ReportFile): Report {
  const properties =
    files.find(({ settings }) => settings)?.settings?.properties ?? new Map(Object.entries(hostFacts()));
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    startedAt: new Date(run.startTime).toISOString(),
    complete: run.complete,
    host: currentFacts(properties),
    simulated: simulatedFacts(properties),
    files: files.map(prepare).filter(({ tests, error }) => tests.length > 0 || error !== undefined),
  };
}

/** Writes every report that the settings ask for. Returns what went wrong. */
export function writeReports(run: StoredRun): string[] {
  const redact = redactor([
    ...secretsIn(process.env),
    ...run.files.flatMap(({ result }) => notesOf(result)?.secrets ?? []),
  ]);
  const problems = new Set<string>();

  const prepared = new Map<RanFile, ReportFile>();
  const prepare = (file: RanFile): ReportFile => {
    const preparation = { runRoot: run.runRoot, redact, metadata: run.metadata };
    try {
      if (!prepared.has(file)) prepared.set(file, reportFile(file.result, file.project, preparation));
    } catch (error) {
      problems.add(`The reporter's metadata function failed: ${messageOf(error)}`);
      prepared.set(file, reportFile(file.result, file.project, { ...preparation, metadata: undefined }));
    }
    return prepared.get(file) as ReportFile;
  };

  for (const kind of ['xml', 'json'] as const) {
    const paths = run.files.length > 0 ? run.files.map((file) => run.pathFor(kind, file)) : [run.pathFor(kind)];
    for (const path of new Set(paths)) {
      if (path === undefined) continue;
      const files = run.files.filter((_, position) => paths[position] === path);
      const report = reportOf(run, files, prepare);
      try {
        writeAtomically(path, kind === 'xml' ? xml().toXml(report) : `${JSON.stringify(report)}\n`);
      } catch (error) {
        const code = (error as NodeJS.ErrnoException).code ?? messageOf(error);
        problems.add(
          `Cannot write the ${kind} report to ${path} (${code}). Give the path of a file that can be written.`,
        );
      }
    }
  }
  return [...problems];
}
