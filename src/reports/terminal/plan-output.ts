import type { JupiterResult } from '../../engine/results/types';
import type { Outcome } from '../../engine/state/verdict';
import { currentFacts, simulatedFacts } from '../../settings/host/facts';
import { counted, oneLine, withoutColors } from '../../support/text/lines';
import { distinctSettings, type RanFile } from '../run';
import type { Colors } from './summary';

type Status = 'run' | 'disabled' | 'deselected' | 'failed';
type Counts = Record<Status, number>;

interface PlannedTest extends Pick<JupiterResult, 'locks' | 'isolated' | 'sharedFixtures'> {
  readonly titles: readonly string[];
  readonly status: Status;
  readonly reason: string | undefined;
  readonly condition: string | undefined;
  readonly tags: readonly string[];
}

interface PlannedFile {
  readonly path: string;
  readonly project: string | undefined;
  readonly error: string | undefined;
  readonly tests: readonly PlannedTest[];
}

/** What `jest-jupiter plan --json` prints. */
interface PrintedPlan {
  readonly host: Record<string, string> | undefined;
  readonly simulated: readonly string[];
  readonly counts: Counts;
  readonly countsByTag: Record<string, Counts>;
  readonly files: readonly PlannedFile[];
}

const STATUSES: Readonly<Record<Outcome, Status>> = {
  passed: 'run',
  disabled: 'disabled',
  aborted: 'disabled',
  deselected: 'deselected',
  failed: 'failed',
};

function plannedFile({ path, project, error, tests, redact }: RanFile): PlannedFile {
  const planned = tests.map(
    ({ titles, result: { outcome, reason, condition, tags, locks, isolated, sharedFixtures } }) => ({
      titles: titles.map(redact),
      status: STATUSES[outcome],
      reason: reason && redact(reason),
      condition,
      tags,
      locks: locks?.map((lock) => ({ ...lock, name: redact(lock.name) })),
      isolated,
      sharedFixtures: sharedFixtures?.map(({ name, scope }) => ({ name: redact(name), scope })),
    }),
  );
  return { path, project, error: error && redact(withoutColors(error.printed)).trim(), tests: planned };
}

export function planOf(ran: readonly RanFile[]): PrintedPlan {
  const files = ran.map(plannedFile);
  const zero = (): Counts => ({ run: 0, disabled: 0, deselected: 0, failed: 0 });
  const counts = zero();
  const byTag = new Map<string, Counts>();
  for (const { status, tags } of files.flatMap(({ tests }) => tests)) {
    for (const name of tags) if (!byTag.has(name)) byTag.set(name, zero());
    for (const each of [counts, ...tags.map((name) => byTag.get(name) as Counts)]) each[status] += 1;
  }
  const properties = distinctSettings(ran)[0]?.properties;
  return {
    host: properties && currentFacts(properties),
    simulated: properties ? simulatedFacts(properties) : [],
    counts,
    countsByTag: Object.fromEntries([...byTag].sort(([a], [b]) => (a < b ? -1 : 1))),
    files,
  };
}

function countsText({ run, disabled, deselected, failed }: Counts): string {
  return `${run} would run, ${disabled} disabled, ${deselected} deselected${failed > 0 ? `, ${failed} would fail` : ''}`;
}

function sharingText({ locks = [], isolated, sharedFixtures = [] }: PlannedTest): string {
  return [
    ...sharedFixtures.map(({ name, scope }) => `${scope} fixture ${name}`),
    ...locks.map(({ name, mode, limit }) =>
      limit ? `lock ${name} (limit ${limit})` : `${mode === 'read' ? 'read lock' : 'lock'} ${name}`,
    ),
    ...(isolated ? ['isolated'] : []),
  ].join(', ');
}

function fileLines({ path, project, error, tests }: PlannedFile, colors: Colors): string[] {
  const marks = {
    run: colors.green('+'),
    disabled: colors.yellow('○'),
    deselected: colors.dim('-'),
    failed: colors.red('✕'),
  };
  const lines = [colors.bold(oneLine(project ? `[${project}] ${path}` : path)), ...(error ? [`  ${error}`] : [])];
  let open: readonly string[] = [];
  for (const test of tests) {
    const { titles, status, reason } = test;
    const blocks = titles.slice(0, -1);
    const firstNew = blocks.findIndex((title, depth) => title !== open[depth]);
    blocks.forEach(
      (title, depth) => firstNew >= 0 && depth >= firstNew && lines.push('  '.repeat(depth + 1) + oneLine(title)),
    );
    open = blocks;
    const note = status === 'run' ? (reason ?? sharingText(test)) : `${status}: ${reason ?? ''}`;
    const why = note && colors.dim(`  ${oneLine(note)}`);
    lines.push(`${'  '.repeat(titles.length)}${marks[status]} ${oneLine(titles.at(-1) as string)}${why}`);
  }
  return lines;
}

export function planText({ files, counts, countsByTag }: PrintedPlan, colors: Colors): string {
  const tags = Object.entries(countsByTag);
  const width = Math.max(0, ...tags.map(([name]) => name.length));
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  return [
    ...files.flatMap((file) => [...fileLines(file, colors), '']),
    `${colors.bold(`${counted(total, 'test')}:`)} ${countsText(counts)}`,
    ...tags.map(([name, each]) => `  ${name.padEnd(width)}  ${countsText(each)}`),
    '',
  ].join('\n');
}
