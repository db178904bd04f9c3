import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { redactor, secretsOfRun } from '../../engine/results/secrets';
import { currentFacts, hostFacts, simulatedFacts } from '../../settings/host/facts';
import { REPORT_KINDS, type ReportKind } from '../../settings/report-paths';
import type { Settings } from '../../settings/types';
import { messageOf } from '../../support/errors/misuse';
import { stopError } from '../../support/errors/stop';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { type Report, REPORT_FORMAT, REPORT_VERSION } from '../format';
import { withRelativePaths } from '../relative-paths';
import { type PreparedFile, reportFile } from '../report-file';
import { distinctSettings, type RanFile, type Remarks, type RunScope } from '../run';
import { cannotWrite, type Destination, holdsEarlierReport, whyNotWritable } from './destination';
import { writeJson } from './json';
import { type Content, writeWhole } from './write';
import type { XmlOptions } from './xml-names';

const xml = lazy((): typeof import('./xml') => require('./xml'));
const xmlSuites = lazy((): typeof import('./xml-suites') => require('./xml-suites'));
const page = lazy((): typeof import('../page/run-page') => require('../page/run-page'));

/** What shapes a report, besides the results. */
interface Style {
  readonly runRoot: string;
  readonly xml: XmlOptions;
  readonly remarks: Remarks;
}

const PLAIN: Style = { runRoot: '', xml: {}, remarks: { notices: [], failures: [] } };

export interface StoredRun extends Style {
  readonly files: readonly RanFile[];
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
export function store(destination: Destination, content: Content): string | undefined {
  try {
    return unmocked(() => whyNotWritable(destination) ?? void writeWhole(destination.path, content));
  } catch (error) {
    return cannotWrite(destination, error);
  }
}

/** Calls the reporter's naming functions, and throws what they throw. */
function contentOf(kind: ReportKind, report: Report, { xml: options, remarks, runRoot }: Style): Content {
  if (kind === 'json') return (write) => writeJson(report, write);
  if (kind === 'html') return (write) => page().writeRunPage(report, remarks, write);
  const suites = xmlSuites().suitesOf(report, options, runRoot);
  return (write) => xml().writeXml(suites, report.startedAt, write);
}

function stopAtAny(problems: readonly (string | undefined)[]): void {
  const found = new Set(problems.filter(Boolean));
  if (found.size > 0) throw stopError([...found].join('\n'));
}

/** Stops the run unless every report can go where it should. `jestsOutput` is the path of Jest's `--outputFile`. */
export function checkDestinations(destinations: readonly Destination[], jestsOutput?: string): void {
  const clash = ({ kind, path }: Destination): string | undefined => {
    const kinds = REPORT_KINDS.filter((each) =>
      destinations.some((other) => other.path === path && other.kind === each),
    );
    const writers =
      kinds.length > 1
        ? `The ${kinds.slice(0, 2).join(' and ')} reports`
        : path === jestsOutput && `The ${kind} report and --outputFile`;
    return writers ? `${writers} would both go to ${path}. Give each a file of its own.` : undefined;
  };
  stopAtAny(destinations.map((each) => clash(each) ?? unmocked(() => whyNotWritable(each))));
}

/** Replaces the earlier reports with incomplete ones, so that a run that is killed does not leave their green behind. */
export function markIncomplete(destinations: readonly Destination[]): void {
  const earlier = unmocked(() => destinations.filter(holdsEarlierReport));
  stopAtAny(earlier.map((each) => store(each, contentOf(each.kind, emptyReport(Date.now(), false), PLAIN))));
}

function reportOf(run: StoredRun, destination: Destination, prepare: (file: RanFile) => PreparedFile): Report {
  const ran = run.files.filter((file) => run.pathFor(destination.kind, file) === destination.path);
  const { complete, shard, someFilesOnly } = run.scope;
  const settings = ran.find((file) => file.settings)?.settings ?? run.fallbackSettings;
  const prepared = ran.map(prepare);
  return {
    ...emptyReport(run.startTime, complete, settings),
    package: packageNameIn(run.runRoot),
    // One project's report cannot stand in for another's.
    shard: shard && { ...shard, set: [shard.set, ...run.projectsIn(destination)].join(' ') },
    someFilesOnly: someFilesOnly || undefined,
    files: prepared.map((each) => each.ran).filter(({ tests, error }) => tests.length > 0 || error !== undefined),
    deselected: prepared.map(({ deselected }) => deselected).filter(({ tests }) => tests.length > 0),
  };
}

/** A notice can quote a path or a setting, and the page leaves this machine. */
function cleanRemarks({ remarks, runRoot, fallbackSettings, files }: StoredRun): Remarks {
  const secrets = [fallbackSettings, ...distinctSettings(files)].flatMap(secretsOfRun);
  const [redact, relative] = [
    redactor(secrets, { names: files.map(({ path }) => path), files: [] }),
    withRelativePaths(runRoot),
  ];
  const clean = (text: string): string => redact(relative(text));
  return { notices: remarks.notices.map(clean), failures: remarks.failures.map(clean) };
}

/** Writes every report that the settings ask for. Returns what went wrong. */
export function writeReports(run: StoredRun): string[] {
  const problems = new Set<string>();
  const preparedByRoot = new Map<string, Map<RanFile, PreparedFile>>();
  const prepare = (file: RanFile, pathRoot: string): PreparedFile => {
    const prepared = preparedByRoot.get(pathRoot) ?? new Map<RanFile, PreparedFile>();
    preparedByRoot.set(pathRoot, prepared);
    try {
      if (!prepared.has(file)) prepared.set(file, reportFile(file, pathRoot, true));
    } catch (error) {
      problems.add(`The reporter's metadata function failed: ${file.redact(messageOf(error))}`);
      prepared.set(file, reportFile(file, pathRoot, false));
    }
    return prepared.get(file) as PreparedFile;
  };

  for (const destination of run.destinations) {
    const { kind } = destination;
    const pathRoot = (kind === 'xml' && run.xml.pathRoot) || run.runRoot;
    const report = reportOf(run, destination, (file) => prepare(file, pathRoot));
    let content: Content;
    try {
      content = contentOf(kind, report, kind === 'html' ? { ...run, remarks: cleanRemarks(run) } : run);
    } catch (error) {
      problems.add(messageOf(error));
      content = contentOf(kind, report, { ...run, xml: { pathRoot: run.xml.pathRoot } });
    }
    const problem = store(destination, content);
    if (problem) problems.add(problem);
  }
  return [...problems];
}
