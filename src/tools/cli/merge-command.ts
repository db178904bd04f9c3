import { type MergeConfig, readMergeConfig } from '../../jest/run/merging/merge-config';
import { contentOf } from '../../reports/files/content';
import type { AnyDestination, Destination } from '../../reports/files/destination';
import { checkDestinations, markIncomplete, store, writeIncomplete } from '../../reports/files/store';
import type { Content } from '../../reports/files/write';
import type { XmlOptions } from '../../reports/files/xml-names';
import { chooseReports, coverageGaps, coverageIn } from '../../reports/merge/choose';
import { failing, type MergedRun, mergedRun, noting } from '../../reports/merge/merged-run';
import { mergeMarkdown, mergeText, refusalMarkdown } from '../../reports/merge/output';
import { writeRunPage } from '../../reports/page/run-page';
import { earlierTimings, timingsOf, timingsText } from '../../reports/timings';
import { messageOf, stopError } from '../../support/errors/misuse';
import { withoutShellQuotes } from '../../support/text/shell-quotes';
import { parseOptions, pathOption } from './options';

const OPTIONS = {
  xml: { type: 'string' },
  html: { type: 'string' },
  markdown: { type: 'boolean' },
  timings: { type: 'string' },
  coverage: { type: 'boolean' },
  config: { type: 'string', short: 'c' },
} as const;

const EMPTY_COVERAGE =
  "The coverage is empty, so Jest holds nothing to a global threshold. Check the root config's collectCoverageFrom.";
const UNUSED_COVERAGE = 'The reports have coverage. To write it and check its thresholds, add --coverage.';

interface Request {
  readonly reports: readonly string[];
  readonly pages: readonly Destination[];
  readonly timings: string | undefined;
  readonly wantsCoverage: boolean;
  readonly config: string | undefined;
}

/** Standard output is the job summary, so what the config and the coverage reporters print goes beside it. */
async function printingToStderr<T>(work: () => Promise<T>): Promise<T> {
  const { stdout, stderr } = process;
  const { write } = stdout;
  stdout.write = stderr.write.bind(stderr);
  return work().finally(() => (stdout.write = write));
}

async function withCoverage(run: MergedRun, config: MergeConfig): Promise<MergedRun> {
  // The coverage of a part would only mislead.
  if (!run.report.complete) return noting(run, 'No coverage was written, since results are missing.');
  const gaps = coverageGaps(run.chosen);
  if (gaps.length > 0) return failing(run, gaps);
  const coverage = await config.mergeCoverage(coverageIn(run.chosen));
  const covered = failing({ ...run, coverage }, coverage.failures);
  return coverage.totals.some(({ total }) => total > 0) ? covered : noting(covered, EMPTY_COVERAGE);
}

function withoutCoverage(run: MergedRun): MergedRun {
  return run.chosen.some(({ provider }) => provider) ? noting(run, UNUSED_COVERAGE) : run;
}

/** The XML follows the reporter's options. A job that only merges may have no project, and then gets the usual names. */
async function configFor(
  { pages, wantsCoverage, config }: Request,
  notices: string[],
): Promise<MergeConfig | undefined> {
  if (wantsCoverage || config !== undefined) return readMergeConfig(config);
  if (!pages.some(({ kind }) => kind === 'xml')) return undefined;
  return readMergeConfig(undefined).catch(() => {
    notices.push(
      'The XML has the usual names and paths, since no Jest config could be read here. Name one with --config.',
    );
    return undefined;
  });
}

function contentFor({ kind }: Destination, { report, chosen, notices }: MergedRun, config?: MergeConfig): Content {
  const xml: XmlOptions = config?.xmlOptions() ?? {};
  if (kind === 'xml') return contentOf(kind, report, { runRoot: config?.rootDir ?? '', xml, notices });
  return (write) => writeRunPage(report, notices, write, chosen);
}

function save(destination: AnyDestination, content: Content): void {
  const problem = store(destination, content);
  if (problem) throw stopError(problem);
}

async function merge(request: Request): Promise<MergedRun> {
  const { reports, pages, timings, wantsCoverage } = request;
  const earlier = timings === undefined ? undefined : earlierTimings(timings);
  const { chosen, notices } = chooseReports(reports, 'merge');
  const config = await configFor(request, notices);
  const results = mergedRun(chosen, notices);
  const run = config && wantsCoverage ? await withCoverage(results, config) : withoutCoverage(results);
  if (timings && earlier)
    save({ kind: 'timings', path: timings }, (write) => write(timingsText(timingsOf(run.report, earlier))));
  for (const page of pages) save(page, contentFor(page, run, config));
  return run;
}

/** Gives the exit code. */
export async function mergeCommand(args: string[]): Promise<number> {
  const { values, reports } = parseOptions('merge', args, OPTIONS);
  const [xml, html, timings] = (['xml', 'html', 'timings'] as const).map((name) =>
    pathOption('merge', name, values[name]),
  );
  const pages = [xml && { kind: 'xml', path: xml }, html && { kind: 'html', path: html }].filter(
    Boolean,
  ) as Destination[];
  checkDestinations([...pages, ...(timings ? [{ kind: 'timings', path: timings } as const] : [])]);
  // A merge that fails must leave no green report of an earlier one.
  markIncomplete(pages);
  const config = values.config && withoutShellQuotes(values.config, '--config');
  const work = (): Promise<MergedRun> => merge({ reports, pages, timings, wantsCoverage: !!values.coverage, config });
  try {
    const run = await (values.markdown ? printingToStderr(work) : work());
    process.stdout.write(values.markdown ? mergeMarkdown(run) : mergeText(run));
    return run.report.success ? 0 : 1;
  } catch (error) {
    writeIncomplete(pages, [messageOf(error)]);
    if (values.markdown) process.stdout.write(refusalMarkdown(messageOf(error)));
    throw error;
  }
}
