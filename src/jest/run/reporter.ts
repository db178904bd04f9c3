import type { AggregatedResult, Test, TestContext, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { Destination } from '../../reports/files/destination';
import type { StoredRun } from '../../reports/files/run-reports';
import type { XmlOptions } from '../../reports/files/xml-names';
import type { RanFile } from '../../reports/run';
import { flakyFailures, noticesOf } from '../../reports/terminal/notices';
import { colorsFor, summaryOf } from '../../reports/terminal/summary';
import { pathsBy, type ReportPaths } from '../../settings/report-paths';
import { reportPaths } from '../../settings/resolve';
import type { Settings } from '../../settings/types';
import { stopError } from '../../support/errors/stop';
import { lazy } from '../../support/loading/lazy';
import { STARTING_FOLDER } from '../../support/loading/unmocked';
import { oneLine } from '../../support/text/lines';
import { projectPath, resolvePath } from '../../support/text/paths';
import { restoreAttachments } from '../spilled-attachments';
import { readOptions, type ReporterOptions } from './reporter-options';
import { RunFiles, settingsIfValid } from './run-files';
import { scopeOf } from './run-scope';
import { destinationsOf, prepareReports, runsNoTest, takeStartingProjects } from './run-start';
import { type Division, takeDivision } from './selection/shards';
import { skipNeedlessRedraws } from './steady-status';

const runReports = lazy((): typeof import('../../reports/files/run-reports') =>
  require('../../reports/files/run-reports'),
);

/** Says what was skipped and why after Jest's own output, and writes the reports. */
export class JupiterReporter {
  readonly #globalConfig: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #xml: XmlOptions;
  #files: RunFiles;
  #destinations: Destination[] = [];
  #division: Division | undefined;
  #unsaid = '';
  #error: Error | undefined;

  constructor(globalConfig: Config.GlobalConfig, options: ReporterOptions = {}) {
    this.#xml = readOptions(options, globalConfig.rootDir);
    this.#globalConfig = globalConfig;
    this.#options = options;
    this.#files = new RunFiles(globalConfig.rootDir);
  }

  /** Part of Jest's reporter interface. */
  onRunStart(): void {
    if (process.stdout.isTTY) skipNeedlessRedraws();
    this.#files = new RunFiles(this.#globalConfig.rootDir);
    this.#error = undefined;
    this.#destinations = [];
    this.#division = takeDivision();
    const projects = takeStartingProjects();
    const paths = projects?.map((config) => this.#pathsFor(this.#files.settingsOf(config)));
    // A project that is not known yet may have its own reports, but a variable outranks those.
    const certain = reportPaths(projects ? this.#options : {}, process.env, this.#globalConfig.rootDir);
    this.#prepare(paths?.length ? paths : [certain]);
  }

  /** Part of Jest's reporter interface. */
  onTestStart(test: Test): void {
    this.#files.noteStart(test.context.config, test.path);
    this.#prepare([this.#pathsFor(this.#files.settingsOf(test.context.config))]);
  }

  /** Part of Jest's reporter interface. */
  onTestResult(test: Test, result: TestResult): void {
    restoreAttachments(result);
    this.#files.add(test.context.config, result);
  }

  /** Part of Jest's reporter interface. */
  onRunComplete(contexts: Set<TestContext>, results: AggregatedResult): void {
    const globalConfig = this.#globalConfig;
    const { bail, verbose } = globalConfig;
    if (runsNoTest(globalConfig)) return;
    const files = this.#files.sorted(this.#options.metadata);
    const scope = scopeOf({
      globalConfig,
      contexts: contexts ?? [],
      results,
      files: this.#files,
      division: this.#division,
    });
    const notices = noticesOf(files, scope);
    const failures = [...notices.strictFailures, ...flakyFailures(files)];
    const destinations = this.#destinationsFor(files);
    const run = { files, scope, notices: notices.lines, failures };
    const unwritten = destinations.length > 0 ? this.#writeReports(destinations, run, results) : [];
    const problems = [...unwritten, ...failures];
    this.#error = problems.length > 0 ? stopError(problems.join('\n')) : undefined;

    // Jest turns verbose on by itself for a single file.
    const isVerbose =
      verbose === true && (files.length > 1 || process.argv.some((word) => /^--verbose(?:=true)?$/.test(word)));
    const colors = colorsFor(process.stderr);
    const isCapturing = destinations.length === 0 && files.some(({ settings }) => settings?.captureOutput);
    const idleCapture = isCapturing ? ['captureOutput has no report to put output in. Set xml, json or html too.'] : [];
    this.#unsaid = summaryOf(files, [...notices.lines, ...idleCapture], { verbose: isVerbose, colors });
    for (const { kind, path } of unwritten.length > 0 ? [] : destinations)
      if (kind === 'html') this.#unsaid += `\nHTML report: ${oneLine(path)}\n`;
    if (this.#error) this.#unsaid += `\n${colors.red(this.#error.message)}\n`;
    if (results.runExecError ?? (bail > 0 && results.numFailedTests >= bail)) this.getLastError();
  }

  /** Jest prints its totals after every reporter's `onRunComplete` and calls this after that, unless it bails. */
  getLastError(): Error | undefined {
    if (this.#unsaid !== '') process.stderr.write(this.#unsaid);
    this.#unsaid = '';
    return this.#error;
  }

  #pathsFor(settings: Settings | undefined): ReportPaths {
    const fallback = reportPaths(this.#options, process.env, this.#globalConfig.rootDir);
    return pathsBy((kind) => settings?.[kind] ?? fallback[kind]);
  }

  #newAmong(paths: readonly ReportPaths[]): Destination[] {
    const isKnown = ({ kind, path }: Destination): boolean =>
      this.#destinations.some((known) => known.kind === kind && known.path === path);
    return destinationsOf(paths).filter((each) => !isKnown(each));
  }

  #prepare(paths: readonly ReportPaths[]): void {
    const { rootDir, outputFile } = this.#globalConfig;
    const added = this.#newAmong(paths);
    if (added.length === 0 || runsNoTest(this.#globalConfig)) return;
    const all = [...this.#destinations, ...added];
    prepareReports(all, rootDir, outputFile && resolvePath(outputFile, STARTING_FOLDER, rootDir));
    this.#destinations = all;
  }

  #destinationsFor(files: readonly RanFile[]): Destination[] {
    // A reporter that wraps this one may not pass `onTestStart` on, and then nothing was prepared for those files.
    const wanted = files.map(({ settings }) => this.#pathsFor(settings));
    if (files.length === 0 && this.#destinations.length === 0) wanted.push(this.#pathsFor(undefined));
    return [...this.#destinations, ...this.#newAmong(wanted)];
  }

  #writeReports(
    destinations: readonly Destination[],
    run: Pick<StoredRun, 'files' | 'scope' | 'notices' | 'failures'>,
    { startTime }: AggregatedResult,
  ): string[] {
    const { rootDir } = this.#globalConfig;
    return runReports().writeReports({
      ...run,
      runRoot: rootDir,
      startTime,
      xml: this.#xml,
      fallbackSettings: settingsIfValid(this.#division?.projects[0] ?? { rootDir }, rootDir),
      destinations,
      projectsIn: ({ kind, path }) =>
        (this.#division?.projects ?? [])
          .filter((config) => this.#pathsFor(this.#files.settingsOf(config))[kind] === path)
          .flatMap((config) => config.displayName?.name ?? (projectPath(rootDir, config.rootDir) || []))
          .sort(),
      pathFor: (kind, { settings }) => this.#pathsFor(settings)[kind],
    });
  }
}
