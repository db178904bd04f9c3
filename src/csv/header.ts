import { suggest } from '../errors/suggest';
import type { CsvRecord } from './scan';

function headerKey(name: string | null): string {
  return (name ?? '').normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}

function positionsOf({ cells }: CsvRecord, name: string): number[] {
  const matching = (same: (cell: string | null) => boolean): number[] =>
    cells.flatMap((cell, position) => (same(cell) ? [position] : []));
  const exact = matching((cell) => cell === name);
  return exact.length > 0 ? exact : matching((cell) => headerKey(cell) === headerKey(name));
}

/** Where each name stands in a record, in any case and spacing; -1 where it does not. */
export function columnPositions(record: CsvRecord, names: readonly string[]): number[] {
  return names.map((name) => positionsOf(record, name)[0] ?? -1);
}

/** Drops any title above the header and returns the header: the first record that has every name. */
export function findHeader(records: Iterator<CsvRecord>, names: readonly string[], label: string): CsvRecord {
  let best: { record: CsvRecord; missing: string[] } | undefined;
  for (let next = records.next(); !next.done; next = records.next()) {
    const record = next.value;
    const missing = names.filter((name) => positionsOf(record, name).length === 0);
    if (missing.length === 0) {
      const twice = names.find((name) => positionsOf(record, name).length > 1);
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
