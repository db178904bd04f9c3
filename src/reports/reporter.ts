import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { checkFunction, checkOptions } from '../errors/checks';
import { stopError } from '../errors/stop';
import { lazy } from '../loading/lazy';
import { reportPaths } from '../settings/resolve';
import { isComplete, isFullRun } from './full-run';
import { noticesOf } from './notices';
import type { MetadataMapper } from './report-file';
import { type RanFile, RunFiles } from './run';
import type { ReportKind } from './store';
import { colorsFor, summaryOf } from './summary';

const store = lazy((): typeof import('./store') => require('./store'));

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
  }

  /** Part of Jest's reporter interface. */
  onTestResult(test: Test, result: TestResult): void {
    this.#files.add(test.context.config, result);
  }

  /** Part of Jest's reporter interface. */
  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    const globalConfig = this.#globalConfig;
    const { rootDir: runRoot, bail, verbose } = globalConfig;
    if ((globalConfig as { collectTests?: boolean }).collectTests) return;
    const files = this.#files.sorted();
    const problems = this.#writeReports(files, results);
    this.#error = problems.length > 0 ? stopError(problems.join('\n')) : undefined;

    // Jest turns verbose on by itself for a single file.
    const isVerbose =
      verbose === true && (files.length > 1 || process.argv.some((word) => /^--verbose(?:=true)?$/.test(word)));
    const colors = colorsFor(process.stderr);
    const notices = noticesOf(files, runRoot, isFullRun(globalConfig, results));
    this.#unsaid = summaryOf(files, notices, { runRoot, verbose: isVerbose, colors });
    if (this.#error) this.#unsaid += `\n${colors.red(this.#error.message)}\n`;
    if (results.runExecError ?? (bail > 0 && results.numFailedTests >= bail)) this.getLastError();
  }

  /** Jest prints its totals after every reporter's `onRunComplete` and calls this after that, unless it bails. */
  getLastError(): Error | undefined {
    if (this.#unsaid !== '') process.stderr.write(this.#unsaid);
    this.#unsaid = '';
    return this.#error;
  }

  #writeReports(files: readonly RanFile[], results: AggregatedResult): string[] {
    const { rootDir } = this.#globalConfig;
    const { xml, json, metadata } = this.#options;
    const fallback = reportPaths({ xml, json }, process.env, rootDir);
    const pathFor = (kind: ReportKind, file?: RanFile): string | undefined => file?.settings?.[kind] ?? fallback[kind];
    if (![undefined, ...files].some((file) => pathFor('xml', file) ?? pathFor('json', file))) return [];
    const run = {
      files,
      runRoot: rootDir,
      startTime: results.startTime,
      complete: isComplete(results),
      metadata,
      pathFor,
    };
    return store().writeReports(run);
  }
}
