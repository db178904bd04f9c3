import { suggest } from '../../../support/errors/suggest';
import type { CsvRecord } from './scan';

function headerKey(name: string | null): string {
  return (name ?? '').normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}

function positionsBy<Key>(keys: readonly Key[]): Map<Key, number[]> {
  const positions = new Map<Key, number[]>();
  for (const [position, key] of keys.entries()) {
    if (!positions.has(key)) positions.set(key, []);
    positions.get(key)?.push(position);
  }
  return positions;
}

/** Every place where each name stands in a record: as written, or else in any case and spacing. */
function placesOf({ cells }: CsvRecord, names: readonly string[]): number[][] {
  const [exact, loose] = [positionsBy(cells), positionsBy(cells.map(headerKey))];
  return names.map((name) => exact.get(name) ?? loose.get(headerKey(name)) ?? []);
}

/** Where each name stands in a record, in any case and spacing; -1 where it does not. */
export function columnPositions(record: CsvRecord, names: readonly string[]): number[] {
  return placesOf(record, names).map(([first = -1]) => first);
}

export function hasColumns(record: CsvRecord, names: readonly string[]): boolean {
  return !columnPositions(record, names).includes(-1);
}

/** Drops any title above the header and returns the header: the first record that has every name. */
export function findHeader(records: Iterator<CsvRecord>, names: readonly string[], label: string): CsvRecord {
  let best: { record: CsvRecord; missing: string[] } | undefined;
  for (let next = records.next(); !next.done; next = records.next()) {
    const record = next.value;
    const places = placesOf(record, names);
    const missing = names.filter((_, index) => places[index]?.length === 0);
    if (missing.length === 0) {
      const twice = names[places.findIndex(({ length }) => length > 1)];
      if (twice === undefined) return record;
      throw new Error(`${label}:${record.line}: the header has two columns named "${twice}". Rename one.`);
    }
    if (!best || missing.length < best.missing.length) best = { record, missing };
  }
  if (!best) throw new Error(`${label} has no header and no rows. Add them.`);
  const [name = ''] = best.missing;
  const headers = best.record.cells.filter((cell) => cell !== null);
  throw new Error(`${label}:${best.record.line}: the header has no column "${name}". ${suggest(name, headers)}`);
}
