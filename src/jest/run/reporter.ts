import type { AggregatedResult, Test, TestContext, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { Destination } from '../../reports/files/destination';
import type { RanFile, RunScope } from '../../reports/run';
import { noticesOf } from '../../reports/terminal/notices';
import { colorsFor, summaryOf } from '../../reports/terminal/summary';
import { reportPaths } from '../../settings/resolve';
import type { Settings } from '../../settings/types';
import { checkFunction, checkOptions } from '../../support/errors/checks';
import { stopError } from '../../support/errors/stop';
import { STARTING_FOLDER } from '../../support/loading/unmocked';
import { projectPath, resolvePath } from '../../support/text/paths';
import { restoreAttachments } from '../spilled-attachments';
import { type MetadataMapper, RunFiles, settingsIfValid } from './run-files';
import { scopeOf } from './run-scope';
import { destinationsOf, prepareReports, type ReportPaths, runsNoTest, store, takeStartingProjects } from './run-start';
import { type Division, takeDivision } from './selection/shards';

interface ReporterOptions {
  /** Maps each test's result to metadata for the reports. It overrides what `xray` and `meta` say. */
  metadata?: MetadataMapper;
  /** Where to write the XML report of the projects that have no `xml` setting. */
  xml?: string;
  /** Where to write the JSON report of the projects that have no `json` setting. */
  json?: string;
}

/** Says what was skipped and why after Jest's own output, and writes the XML and JSON reports. */
export class JupiterReporter {
  readonly #globalConfig: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  #files: RunFiles;
  #destinations: Destination[] = [];
  #division: Division | undefined;
  #unsaid = '';
  #error: Error | undefined;

  constructor(globalConfig: Config.GlobalConfig, options: ReporterOptions = {}) {
    checkOptions('jest-jupiter/reporter', options, ['metadata', 'xml', 'json']);
    if (options.metadata !== undefined) {
      checkFunction('jest-jupiter/reporter', 'metadata to be a function of a result', options.metadata);
      // Jest sends these options to its workers, and a function cannot be sent to a thread.
      Reflect.defineProperty(options, 'metadata', { enumerable: false });
    }
    this.#globalConfig = globalConfig;
    this.#options = options;
    this.#files = new RunFiles(globalConfig.rootDir);
  }

  /** Part of Jest's reporter interface. */
  onRunStart(): void {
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
    const problems = [...this.#writeReports(files, results.startTime, scope), ...notices.strictFailures];
    this.#error = problems.length > 0 ? stopError(problems.join('\n')) : undefined;

    // Jest turns verbose on by itself for a single file.
    const isVerbose =
      verbose === true && (files.length > 1 || process.argv.some((word) => /^--verbose(?:=true)?$/.test(word)));
    const colors = colorsFor(process.stderr);
    this.#unsaid = summaryOf(files, notices.lines, { verbose: isVerbose, colors });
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
    return { xml: settings?.xml ?? fallback.xml, json: settings?.json ?? fallback.json };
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

  #writeReports(files: readonly RanFile[], startTime: number, scope: RunScope): string[] {
    // A reporter that wraps this one may not pass `onTestStart` on, and then nothing was prepared for those files.
    const wanted = files.map(({ settings }) => this.#pathsFor(settings));
    if (files.length === 0 && this.#destinations.length === 0) wanted.push(this.#pathsFor(undefined));
    const destinations = [...this.#destinations, ...this.#newAmong(wanted)];
    if (destinations.length === 0) return [];
    const { rootDir } = this.#globalConfig;
    return store().writeReports({
      files,
      runRoot: rootDir,
      startTime,
      scope,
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
