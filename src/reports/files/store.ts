import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { currentFacts, hostFacts, simulatedFacts } from '../../settings/host/facts';
import type { Settings } from '../../settings/types';
import { messageOf } from '../../support/errors/misuse';
import { stopError } from '../../support/errors/stop';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { type Report, REPORT_FORMAT, REPORT_VERSION } from '../format';
import { type PreparedFile, reportFile } from '../report-file';
import type { RanFile, RunScope } from '../run';
import { cannotWrite, type Destination, holdsEarlierReport, type ReportKind, whyNotWritable } from './destination';
import { writeJson } from './json';
import { writeWhole } from './write';

const xml = lazy((): typeof import('./xml') => require('./xml'));

interface StoredRun {
  readonly files: readonly RanFile[];
  readonly runRoot: string;
  readonly startTime: number;
  readonly scope: RunScope;
  /** For a report with no file, such as that of an empty shard, which must still name its host. */
  readonly fallbackSettings: Settings | undefined;
  /** Each of these gets a report, even if no file belongs in it. */
  readonly destinations: readonly Destination[];
  /** Names the projects that share a report, where that is known for every shard. */
  projectsIn(destination: Destination): readonly string[];
  /** The report that a file belongs in. */
  pathFor(kind: ReportKind, file: RanFile): string | undefined;
}

function packageNameIn(folder: string): string | undefined {
  try {
    const { name } = JSON.parse(unmocked(() => readFileSync(join(folder, 'package.json'), 'utf8')).trim()) as {
      name?: unknown;
    };
    return typeof name === 'string' ? name : undefined;
  } catch {
    return undefined;
  }
}

function emptyReport(startTime: number, complete: boolean, settings?: Settings): Report {
  const properties = settings?.properties ?? new Map(Object.entries(hostFacts()));
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    startedAt: new Date(startTime).toISOString(),
    complete,
    host: currentFacts(properties),
    simulated: simulatedFacts(properties),
    files: [],
    deselected: [],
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
  stopAtAny(earlier.map((each) => store(each, emptyReport(Date.now(), false))));
}

/** Writes every report that the settings ask for. Returns what went wrong. */
export function writeReports(run: StoredRun): string[] {
  const problems = new Set<string>();
  const prepared = new Map<RanFile, PreparedFile>();
  const prepare = (file: RanFile): PreparedFile => {
    try {
      if (!prepared.has(file)) prepared.set(file, reportFile(file, run.runRoot, true));
    } catch (error) {
      problems.add(`The reporter's metadata function failed: ${file.redact(messageOf(error))}`);
      prepared.set(file, reportFile(file, run.runRoot, false));
    }
    return prepared.get(file) as PreparedFile;
  };

  for (const destination of run.destinations) {
    const ran = run.files.filter((file) => run.pathFor(destination.kind, file) === destination.path);
    const { complete, shard, someFilesOnly } = run.scope;
    const settings = ran.find((file) => file.settings)?.settings ?? run.fallbackSettings;
    const problem = store(destination, {
      ...emptyReport(run.startTime, complete, settings),
      package: packageNameIn(run.runRoot),
      // One project's report cannot stand in for another's.
      shard: shard && { ...shard, set: [shard.set, ...run.projectsIn(destination)].join(' ') },
      someFilesOnly: someFilesOnly || undefined,
      files: ran.map((file) => prepare(file).ran).filter(({ tests, error }) => tests.length > 0 || error !== undefined),
      deselected: ran.map((file) => prepare(file).deselected).filter(({ tests }) => tests.length > 0),
    });
    if (problem) problems.add(problem);
  }
  return [...problems];
}
