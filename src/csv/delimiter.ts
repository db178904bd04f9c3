import { columnPositions } from './header';
import type { CsvOptions } from './options';
import { type CsvRecord, CsvSyntaxError, type Dialect, scanCsv } from './scan';

const SAMPLE_RECORDS = 1000;
const NAMES = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
]);

interface Trial {
  readonly delimiter: string;
  readonly records: readonly CsvRecord[];
  readonly wellQuoted: boolean;
}

function trial(text: string, dialect: Dialect, skip: number): Trial {
  const records: CsvRecord[] = [];
  let wellQuoted = true;
  try {
    for (const record of scanCsv(text, dialect)) if (records.push(record) >= skip + SAMPLE_RECORDS) break;
  } catch (error) {
    if (!(error instanceof CsvSyntaxError)) throw error;
    wellQuoted = false;
  }
  return { delimiter: dialect.delimiter, records: records.slice(skip), wellQuoted };
}

function share({ records }: Trial, holds: (width: number) => boolean): number {
  return records.filter(({ cells }) => holds(cells.length)).length / (records.length || 1);
}

/** The share of records that have the commonest number of cells. */
function evenness({ records }: Trial): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return Math.max(0, ...counts.values()) / (records.length || 1);
}

function hasOnlyDecimalCommas({ delimiter, records }: Trial): boolean {
  const fits = (cell: string | null): boolean => !cell?.includes(',') || /^[+-]?[\d.]*\d,\d+$/.test(cell);
  return delimiter !== ',' && records.every(({ cells }) => cells.every(fits));
}

/** Picks a comma, semicolon or tab. Each piece of evidence narrows the field; a tie is an error. */
export function detectDelimiter(text: string, dialect: Omit<Dialect, 'delimiter'>, options: CsvOptions): string {
  const { columns, types, skip = 0 } = options;
  const splits = (each: Trial): number => share(each, (width) => width > 1);
  const evidence: ((each: Trial) => number | boolean)[] = [
    ({ records }): boolean =>
      !!columns && records.some((record) => !columnPositions(record, Object.keys(columns)).includes(-1)),
    // A semicolon or tab in a few rows of a single column is text.
    (each): boolean => each.delimiter === ',' || splits(each) >= 0.5,
    (each): boolean => each.wellQuoted && splits(each) > 0,
    splits,
    evenness,
    (each): boolean => splits(each) === 0 && each.delimiter === ',',
    hasOnlyDecimalCommas,
    (each): number => share(each, (width) => width === types?.length),
  ];
  let trials = [...NAMES.keys()].map((delimiter) => trial(text, { ...dialect, delimiter }, skip));
  for (const weigh of evidence) {
    const weights = trials.map((each) => Number(weigh(each)));
    trials = trials.filter((_, position) => weights[position] === Math.max(...weights));
    if (trials.length === 1) return (trials[0] as Trial).delimiter;
  }
  const names = trials.map(({ delimiter }) => NAMES.get(delimiter)).join(' and ');
  throw new Error(`the delimiter is ambiguous: ${names} both split its rows evenly. Set the delimiter option.`);
}
