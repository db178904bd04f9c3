import { createColors } from 'picocolors';
import { hasRun, type JupiterResult } from '../../engine/results/types';
import { lazy } from '../../support/loading/lazy';
import { flagValue } from '../../support/system/jest-flags';
import { counted, firstLine, oneLine } from '../../support/text/lines';
import { fileName } from '../format';
import { quarantineText, standingOf } from '../quarantine';
import { QUARANTINE_HEADINGS } from '../quarantine-headings';
import type { RanFile } from '../run';

const slowest = lazy((): typeof import('./slowest') => require('./slowest'));
const bottleneck = lazy((): typeof import('./bottleneck') => require('./bottleneck'));

const MOST_TESTS = 5;
const MOST_GROUPS = 10;
const MOST_NOTICES = 20;

export type Colors = ReturnType<typeof createColors>;

/** Colour goes only to a terminal, unless a flag or FORCE_COLOR says otherwise, and never under NO_COLOR. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wish = flagValue('color') ?? flagValue('colors') ?? FORCE_COLOR;
  const isForced = wish === undefined ? undefined : !/^(?:0|false|never)$/.test(wish);
  return createColors(!NO_COLOR && (isForced ?? (stream.isTTY === true && TERM !== 'dumb')));
}

interface Style {
  readonly verbose: boolean;
  readonly colors: Colors;
  /** How many the run was allowed. */
  readonly workers?: number;
}

/** Lines are made only for the tests that are shown. */
type Line = () => string;

function capped(lines: readonly Line[], most: number, indent: string, { verbose, colors }: Style): string[] {
  const shown = verbose || lines.length <= most + 1 ? lines : lines.slice(0, most);
  const rest = lines.length - shown.length;
  return [
    ...shown.map((line) => indent + line()),
    ...(rest > 0 ? [indent + colors.dim(`… and ${rest} more (--verbose shows all)`)] : []),
  ];
}

interface Gathered {
  readonly skips: Map<string, Line[]>;
  /** By heading. */
  readonly lists: Map<string, Line[]>;
}

const FLAKY = 'Flaky';
const HEADINGS = [FLAKY, ...Object.values(QUARANTINE_HEADINGS), 'Failed under --repeat'];

/** The lists that a test is in, besides that of skips, with what each says of it. */
function remarksOn(result: JupiterResult): [heading: string, remark: string][] {
  const { flaky, failedAttempts = [], quarantine, rounds, error, outcome } = result;
  const tally = rounds?.failed ? `failed ${rounds.failed} of ${rounds.ran}` : undefined;
  const standing = standingOf(result);
  const remarks: [string, string][] = flaky ? [[FLAKY, `passed on attempt ${failedAttempts.length + 1}`]] : [];
  if (quarantine && standing)
    remarks.push([
      QUARANTINE_HEADINGS[standing],
      [quarantineText(quarantine), tally, error && firstLine(error)].filter(Boolean).join('; '),
    ]);
  if (tally && outcome === 'failed') remarks.push(['Failed under --repeat', tally]);
  return remarks;
}

function gather(files: readonly RanFile[], { colors }: Style): Gathered {
  const gathered: Gathered = { skips: new Map(), lists: new Map(HEADINGS.map((heading) => [heading, []])) };
  const { skips, lists } = gathered;
  for (const { path, project, tests, redact } of files.filter(({ notes }) => notes)) {
    tests.forEach(({ titles, result }) => {
      const { outcome, reason, condition, location } = result;
      const isSkipped = (outcome === 'disabled' || outcome === 'aborted') && !hasRun(result);
      if (!isSkipped && !(result.flaky ?? result.quarantine ?? result.rounds?.failed)) return;
      const line = (): string => {
        const place = location ? `${location.file}:${location.line}` : path;
        return `${colors.dim(oneLine(fileName({ project, path: place })))}  ${oneLine(redact(titles.join(' › ')))}`;
      };
      for (const [heading, remark] of remarksOn(result))
        lists.get(heading)?.push(() => `${line()} ${colors.dim(`(${oneLine(redact(remark))})`)}`);
      if (!isSkipped) return;
      const heading = `${colors.yellow(oneLine(redact(reason ?? '')))} ${colors.dim(`[${oneLine(condition ?? '')}]`)}`;
      if (!skips.has(heading)) skips.set(heading, []);
      skips.get(heading)?.push(line);
    });
  }
  return gathered;
}

function slowestSections(files: readonly RanFile[], { colors, workers = 1 }: Style): string[][] {
  const lists = { tests: slowest().slowestTests(files), fixtures: slowest().slowestFixtures(files) };
  const cause = bottleneck().bottleneckOf(files, workers);
  const sections = Object.entries(lists).map(([what, lines]) =>
    lines.length > 0 ? [colors.bold(`Slowest ${what}:`), ...lines] : [],
  );
  return [...sections, cause ? [oneLine(cause)] : []];
}

/** What follows Jest's own output. Empty when there is nothing to say. */
export function summaryOf(files: readonly RanFile[], notices: readonly string[], style: Style): string {
  const { colors } = style;
  const { skips, lists } = gather(files, style);
  const skipped = [...skips.values()].reduce((sum, { length }) => sum + length, 0);
  const groups = [...skips]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(
      ([heading, lines]): Line =>
        () =>
          [heading, ...capped(lines, MOST_TESTS, '    ', style)].join('\n'),
    );
  const noticeLines = notices.map(
    (notice): Line =>
      () =>
        colors.yellow(oneLine(notice)),
  );
  const sections = [
    skipped > 0
      ? [colors.bold(`Skipped ${counted(skipped, 'test')}:`), ...capped(groups, MOST_GROUPS, '  ', style)]
      : [],
    ...[...lists].map(([heading, lines]) =>
      lines.length > 0
        ? [colors.bold(`${heading}: ${counted(lines.length, 'test')}`), ...capped(lines, MOST_NOTICES, '  ', style)]
        : [],
    ),
    ...(style.verbose ? slowestSections(files, style) : []),
    capped(noticeLines, MOST_NOTICES, '', style),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? `\n${lines.join('\n')}\n` : [])).join('');
}
