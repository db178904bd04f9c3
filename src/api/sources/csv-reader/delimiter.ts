import { hasColumns } from './header';
import type { CsvOptions } from './options';
import { type CsvRecord, CsvSyntaxError, type Dialect, hasNoText, scanCsv } from './scan';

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

function headerOf({ records }: Trial, { columns, header }: CsvOptions): CsvRecord | undefined {
  if (columns) return records.find((record) => hasColumns(record, Object.keys(columns)));
  return header ? records.find((record) => !hasNoText(record)) : undefined;
}

/** Whether the text before a delimiter has opened a bracket, as in `Mozilla/5.0 (X11; Linux)` or `point(1, 2)`. */
function splitsOnlyInBrackets({ cells }: CsvRecord): boolean {
  let depth = 0;
  return cells.every((cell, position) => {
    depth += (cell?.match(/[([{]\W?\w/g)?.length ?? 0) - (cell?.match(/[)\]}]/g)?.length ?? 0);
    return position === cells.length - 1 ? depth <= 0 : depth > 0;
  });
}

/** A file of one column has no delimiter, but its text can hold one. Returns a row that may be split wrongly. */
function doubtfulSplit(chosen: Trial, text: string, options: CsvOptions): CsvRecord | undefined {
  const { quote = '"' } = options;
  const width = options.types?.length ?? headerOf(chosen, options)?.cells.length;
  // With a known width, a row that is split wrongly fails its own case.
  if (width !== undefined) return undefined;
  // Nor is there any doubt beside a quoted cell.
  if (chosen.wellQuoted && text.includes(quote + chosen.delimiter + quote)) return undefined;
  const split = chosen.records.filter(({ cells }) => cells.length > 1);
  if (chosen.delimiter !== '\t' && split.every(splitsOnlyInBrackets)) return split[0];
  const readsAsProse = split.length < chosen.records.length || !/;(?! )/.test(text);
  return chosen.delimiter === ';' && evenness(chosen) < 1 && readsAsProse ? split[0] : undefined;
}

function narrow(trials: readonly Trial[], options: CsvOptions): Trial {
  const { columns, types } = options;
  const splits = (each: Trial): number => share(each, (width) => width > 1);
  const evidence: ((each: Trial) => number | boolean)[] = [
    (each): boolean => !!columns && headerOf(each, options) !== undefined,
    // A semicolon or tab is text if it is in only a few rows, or is not in the header that names the one column.
    (each): boolean => each.delimiter === ',' || splits(each) >= 0.5,
    (each): boolean => each.delimiter === ',' || !columns || headerOf(each, options)?.cells.length !== 1,
    (each): boolean => each.wellQuoted && splits(each) > 0,
    splits,
    evenness,
    (each): boolean => splits(each) === 0 && each.delimiter === ',',
    hasOnlyDecimalCommas,
    (each): number => share(each, (width) => width === types?.length),
  ];
  let left = trials;
  for (const score of evidence) {
    const scores = left.map((each) => Number(score(each)));
    left = left.filter((_, position) => scores[position] === Math.max(...scores));
    if (left.length === 1) return left[0] as Trial;
  }
  const names = left.map(({ delimiter }) => NAMES.get(delimiter)).join(' and ');
  throw new Error(`the delimiter is ambiguous: ${names} both split its rows evenly. Set the delimiter option.`);
}

/** Picks a comma, semicolon or tab. Each piece of evidence narrows the field; a tie or a doubt is an error. */
export function detectDelimiter(text: string, dialect: Omit<Dialect, 'delimiter'>, options: CsvOptions): string {
  const trials = [...NAMES.keys()].map((delimiter) => trial(text, { ...dialect, delimiter }, options.skip ?? 0));
  const chosen = narrow(trials, options);
  const doubt = doubtfulSplit(chosen, text, options);
  if (!doubt) return chosen.delimiter;
  throw new Error(
    `the delimiter is ambiguous: ${NAMES.get(chosen.delimiter)} split line ${doubt.line} into ${JSON.stringify(doubt.cells)}, ` +
      `but they may be text. Set delimiter: '${chosen.delimiter}' to split there, or delimiter: '\\t' for one value a row.`,
  );
}
