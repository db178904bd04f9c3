/* What `merge` prints: a few lines for a terminal, or a job summary in Markdown. */
import { durationText } from '../../support/text/duration';
import { FRAME_OF_JEST } from '../../support/text/frames';
import { counted, firstLine, oneLine } from '../../support/text/lines';
import { markdownCode, markdownRow, markdownText } from '../../support/text/markdown';
import { fileName, type ReportFile, type ReportTest } from '../format';
import { quarantineText, standingOf } from '../quarantine';
import { QUARANTINE_HEADINGS } from '../quarantine-headings';
import type { MergedRun } from './merged-run';

/** CI job summaries have a size limit: 1 MiB on GitHub. */
const MOST_LISTED = 50;
const MOST_ERROR_CHARACTERS = 2000;
const MOST_NAME_CHARACTERS = 500;
const UNEVEN = 1.5;

interface Listed {
  readonly name: string;
  readonly text: string;
}

function nameOf(file: ReportFile, titles: readonly string[] = []): string {
  return `${fileName(file)}  ${titles.join(' › ')}`.trimEnd().slice(0, MOST_NAME_CHARACTERS);
}

function listed(files: readonly ReportFile[], textOf: (test: ReportTest) => string | undefined): Listed[] {
  return files.flatMap((file) =>
    file.tests.flatMap((test) => {
      const text = textOf(test);
      return text === undefined ? [] : { name: nameOf(file, test.titles), text };
    }),
  );
}

function failedIn(files: readonly ReportFile[]): Listed[] {
  return [
    ...files.flatMap((file) => (file.error === undefined ? [] : { name: nameOf(file), text: file.error })),
    ...listed(files, ({ outcome, errors = [] }) => (outcome === 'failed' ? errors.join('\n\n') : undefined)),
  ];
}

function flakyIn(files: readonly ReportFile[]): Listed[] {
  return listed(files, ({ flaky, failedAttempts = [] }) =>
    flaky ? `passed on attempt ${failedAttempts.length + 1}` : undefined,
  );
}

/** Flaky and quarantined tests, by heading. */
function remarksIn(files: readonly ReportFile[]): [heading: string, items: Listed[]][] {
  const quarantined = Object.entries(QUARANTINE_HEADINGS).map(([standing, heading]): [string, Listed[]] => [
    heading,
    listed(files, (test) =>
      test.quarantine && standingOf(test) === standing ? quarantineText(test.quarantine) : undefined,
    ),
  ]);
  return [['Flaky', flakyIn(files)], ...quarantined];
}

function totalsOf({ report: { files }, chosen }: MergedRun): string {
  const tests = files.flatMap((file) => file.tests);
  const count = (...outcomes: string[]): number => tests.filter(({ outcome }) => outcomes.includes(outcome)).length;
  const counts = Object.entries({
    failed: count('failed'),
    skipped: count('disabled', 'aborted'),
    passed: count('passed'),
  });
  const parts = counts.flatMap(([what, number]) => (number > 0 ? `${number} ${what}` : []));
  const broken = files.filter(({ error }) => error !== undefined).length;
  const source = `${counted(files.length, 'file')} and ${counted(chosen.length, 'report')}`;
  return `Tests: ${[...parts, `${tests.length} total`].join(', ')}, in ${source}.${broken > 0 ? ` ${counted(broken, 'file')} failed as a whole.` : ''}`;
}

/** How well the shards were balanced. */
function lengthsOf({ chosen }: MergedRun): string[] {
  const shards = chosen.flatMap(({ report: { shard, startedAt, files } }) => {
    if (!shard || files.length === 0) return [];
    const ends = files.map((file) => Date.parse(file.startedAt ?? startedAt) + file.duration);
    return { files, time: ends.reduce((a, b) => Math.max(a, b)) - Date.parse(startedAt) };
  });
  const [longest, ...others] = shards.sort((a, b) => b.time - a.time);
  const shortest = others.at(-1);
  if (!longest || !shortest) return [];
  const range = `The shards took from ${durationText(shortest.time)} to ${durationText(longest.time)}.`;
  const [file, another] = longest.files;
  const isHeldUp = file && !another && longest.time > UNEVEN * shortest.time;
  return [isHeldUp ? `${range} The longest has only ${oneLine(nameOf(file))}, and a file stays in one shard.` : range];
}

function verdictOf({ report }: MergedRun): string {
  return report.success ? 'The run passed.' : 'The run failed.';
}

function capped(items: readonly Listed[], show: (item: Listed) => string): string[] {
  const rest = items.length - MOST_LISTED;
  return [...items.slice(0, MOST_LISTED).map(show), ...(rest > 0 ? [`… and ${rest} more.`] : [])];
}

export function mergeText(run: MergedRun): string {
  const { files, failures = [] } = run.report;
  const list = (heading: string, items: readonly Listed[]): string[] =>
    items.length > 0
      ? [heading, ...capped(items, ({ name, text }) => `  ${oneLine(name)}: ${oneLine(firstLine(text))}`)]
      : [];
  const sections = [
    list('Failed:', failedIn(files)),
    ...remarksIn(files).map(([heading, items]) => list(`${heading}:`, items)),
    failures.map((text) => oneLine(text.split('\n', 1)[0] as string)),
    run.notices.map(oneLine),
    [totalsOf(run), ...lengthsOf(run), verdictOf(run)],
  ];
  return `${sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}

function withError({ name, text }: Listed): string {
  const own = text
    .split('\n')
    .filter((line) => !FRAME_OF_JEST.test(line))
    .join('\n');
  const short = own.length > MOST_ERROR_CHARACTERS ? `${own.slice(0, MOST_ERROR_CHARACTERS)}…` : own;
  return `**${markdownText(name)}**\n\n${markdownCode(short)}`;
}

/** Or the job's summary would be blank. */
export function refusalMarkdown(reason: string): string {
  return `## The reports could not be merged.\n\n${markdownCode(reason)}\n`;
}

export function mergeMarkdown(run: MergedRun): string {
  const { files, failures = [] } = run.report;
  const section = (heading: string, blocks: readonly string[]): string[] =>
    blocks.length > 0 ? [`### ${heading}`, ...blocks] : [];
  const bullets = (items: readonly Listed[]): string[] =>
    items.length > 0 ? [capped(items, ({ name, text }) => `- ${markdownText(`${name}: ${text}`)}`).join('\n')] : [];
  const rows = run.coverage?.totals.map(({ what, covered, total, percent }) => [
    what,
    `${percent}%`,
    `${covered} of ${total}`,
  ]);
  const table = rows && [['Of the', 'Share', 'Covered'], ['---', '---', '---'], ...rows].map(markdownRow).join('\n');
  const blocks = [
    `## ${verdictOf(run)}`,
    [totalsOf(run), ...lengthsOf(run).map(markdownText)].join(' '),
    ...(failures.length > 0
      ? [markdownCode(failures.map((text) => text.slice(0, MOST_ERROR_CHARACTERS)).join('\n'))]
      : []),
    ...section('Failed', capped(failedIn(files), withError)),
    ...remarksIn(files).flatMap(([heading, items]) => section(heading, bullets(items))),
    ...section('Coverage', table ? [table] : []),
    ...section('Notices', run.notices.map(markdownText)),
  ];
  return `${blocks.join('\n\n')}\n`;
}
