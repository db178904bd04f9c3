import { FixtureTimes } from '../../api/fixtures/fixture-time';
import { durationText } from '../../support/text/duration';
import { counted, oneLine } from '../../support/text/lines';
import type { RanFile } from '../run';

const MOST_LISTED = 10;

type Row = readonly [milliseconds: number, what: string];

function table(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([duration]) => durationText(duration).length));
  return rows.map(([duration, what]) => `  ${durationText(duration).padStart(width)}  ${oneLine(what)}`);
}

function slowest<Item extends { readonly duration: number }>(items: readonly Item[]): Item[] {
  return items
    .filter(({ duration }) => duration > 0)
    .sort((a, b) => b.duration - a.duration)
    .slice(0, MOST_LISTED);
}

export function slowestTests(files: readonly RanFile[]): string[] {
  const tests = files.flatMap((file) => slowest(file.tests).map((test) => ({ ...test, file })));
  return table(
    slowest(tests).map(({ duration, titles, file: { project, path, redact } }) => [
      duration,
      `${project ? `[${project}] ` : ''}${path}  ${redact(titles.join(' › '))}`,
    ]),
  );
}

export function slowestFixtures(files: readonly RanFile[]): string[] {
  const times = new FixtureTimes();
  for (const { notes, redact } of files)
    for (const time of notes?.fixtureTimes ?? []) times.add({ ...time, name: redact(time.name) });
  return table(
    slowest(times.take()).map(({ duration, name, scope, setUps }) => [
      duration,
      `${name} (scope ${scope}, ${counted(setUps, 'set-up')})`,
    ]),
  );
}
