import { currentFacts, hostFacts, simulatedFacts } from '../../settings/host/facts';
import { messageOf } from '../../support/errors/misuse';
import { stopError } from '../../support/errors/stop';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { type Report, REPORT_FORMAT, REPORT_VERSION, type ReportFile } from '../format';
import { reportFile } from '../report-file';
import type { RanFile } from '../run';
import { cannotWrite, type Destination, holdsEarlierReport, type ReportKind, whyNotWritable } from './destination';
import { writeJson } from './json';
import { writeWhole } from './write';

const xml = lazy((): typeof import('./xml') => require('./xml'));

interface StoredRun {
  readonly files: readonly RanFile[];
  readonly runRoot: string;
  readonly startTime: number;
  readonly complete: boolean;
  /** Each of these gets a report, even if no file belongs in it. */
  readonly destinations: readonly Destination[];
  /** The report that a file belongs in. */
  pathFor(kind: ReportKind, file: RanFile): string | undefined;
}

function emptyReport(startTime: number, complete: boolean, files: readonly RanFile[]): Report {
  const properties =
    files.find(({ settings }) => settings)?.settings?.properties ?? new Map(Object.entries(hostFacts()));
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    startedAt: new Date(startTime).toISOString(),
    complete,
    host: currentFacts(properties),
    simulated: simulatedFacts(properties),
    files: [],
  };
}

/** Returns what went wrong. The path is looked at again, since a test may have written to it. */
function store(destination: Destination, report: Report): string | undefined {
  const format = destination.kind === 'xml' ? xml().writeXml : writeJson;
  try {
    return unmocked(
      () => whyNotWritable(destination) ?? void writeWhole(destination.path, (write) => format(report, write)),
    );
  } catch (error) {
    return cannotWrite(destination, error);
  }
}

function stopAtAny(problems: readonly (string | undefined)[]): void {
  const found = new Set(problems.filter(Boolean));
  if (found.size > 0) throw stopError([...found].join('\n'));
}

/** Stops the run unless every report can go where it should. `jestsOutput` is the path of Jest's `--outputFile`. */
export function checkDestinations(destinations: readonly Destination[], jestsOutput?: string): void {
  const clash = ({ kind, path }: Destination): string | undefined => {
    const isShared = destinations.some((other) => other.path === path && other.kind !== kind);
    const writers = isShared
      ? 'The xml and json reports'
      : path === jestsOutput && `The ${kind} report and --outputFile`;
    return writers ? `${writers} would both go to ${path}. Give each a file of its own.` : undefined;
  };
  stopAtAny(destinations.map((each) => clash(each) ?? unmocked(() => whyNotWritable(each))));
}

/** Replaces the earlier reports with incomplete ones, so that a run that is killed does not leave their green behind. */
export function markIncomplete(destinations: readonly Destination[]): void {
  const earlier = unmocked(() => destinations.filter(holdsEarlierReport));
  stopAtAny(earlier.map((each) => store(each, emptyReport(Date.now(), false, []))));
}

/** Writes every report that the settings ask for. Returns what went wrong. */
export function writeReports(run: StoredRun): string[] {
  const problems = new Set<string>();
  const prepared = new Map<RanFile, ReportFile>();
  const prepare = (file: RanFile): ReportFile => {
    try {
      if (!prepared.has(file)) prepared.set(file, reportFile(file, run.runRoot, true));
    } catch (error) {
      problems.add(`The reporter's metadata function failed: ${file.redact(messageOf(error))}`);
      prepared.set(file, reportFile(file, run.runRoot, false));
    }
    return prepared.get(file) as ReportFile;
  };

  for (const destination of run.destinations) {
    const ran = run.files.filter((file) => run.pathFor(destination.kind, file) === destination.path);
    const files = ran.map(prepare).filter(({ tests, error }) => tests.length > 0 || error !== undefined);
    const problem = store(destination, { ...emptyReport(run.startTime, run.complete, ran), files });
    if (problem) problems.add(problem);
  }
  return [...problems];
}
