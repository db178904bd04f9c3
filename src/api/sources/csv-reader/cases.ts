import { messageOf, show } from '../../../support/errors/misuse';
import { errorWithFrames } from '../../../support/errors/stack';
import { counted } from '../../../support/text/lines';
import type { CaseData } from '../../annotations/annotation';
import type { TestFile } from '../../test-file/test-file';
import { parsedCase } from '../source';
import { type Conversion, convertCell, decimalMarkOf } from './convert';
import { columnPositions, findHeader } from './header';
import type { CsvOptions, CsvType } from './options';
import { type CsvRecord, hasNoText } from './scan';

export interface Table {
  /** How messages name it. */
  readonly label: string;
  readonly records: Generator<CsvRecord>;
  readonly allowsDecimalCommas: boolean;
  /** A program that quotes every cell saves a blank row as `"",""`. */
  readonly mayHaveBlankRows: boolean;
}

/** A cell that the test wants, and what to make of it. */
interface Column {
  readonly position: number;
  readonly name: string | undefined;
  readonly type: CsvType;
}

type Cells = CsvRecord['cells'];

function filledWidth(cells: Cells): number {
  return cells.findLastIndex(Boolean) + 1;
}

function takeHeader(table: Table, { columns, header, skip = 0 }: CsvOptions): CsvRecord | undefined {
  const { records, label, mayHaveBlankRows } = table;
  const nextRow = (): CsvRecord | undefined => {
    for (;;) {
      const record = records.next().value as CsvRecord | undefined;
      if (!record || !mayHaveBlankRows || !hasNoText(record)) return record;
    }
  };
  for (let dropped = 0; dropped < skip && nextRow();) dropped += 1;
  if (columns) return findHeader(records, Object.keys(columns), label);
  return header ? nextRow() : undefined;
}

function wantedColumns({ columns, types }: CsvOptions, header: CsvRecord | undefined): Column[] | undefined {
  if (!columns || !header) {
    return types?.map((type, position) => ({ position, type, name: header?.cells[position] ?? undefined }));
  }
  const positions = columnPositions(header, Object.keys(columns));
  return Object.entries(columns).map(([name, type], index) => ({ position: positions[index] as number, name, type }));
}

/** An extra value usually means an unquoted delimiter, which has shifted the cells after it. */
function widthProblem(cells: Cells, columns: readonly Column[], header: CsvRecord | undefined): string | undefined {
  const needed = Math.max(0, ...columns.map(({ position }) => position + 1));
  const row = (): string => `the row ${JSON.stringify(cells)}`;
  if (cells.length < needed) {
    return `column ${cells.length + 1}: too few values: ${row()} has ${cells.length} and needs ${needed}. Add the rest.`;
  }
  const room = Math.max(needed, header ? header.cells.length : 0);
  if (room === 0 || filledWidth(cells) <= room) return undefined;
  const fix = `Quote a value that holds the delimiter, set the delimiter option, or add ${header ? 'a header' : 'a type'} for it.`;
  return `column ${room + 1}: too many values: ${row()} has more than ${counted(room, 'column')}. ${fix}`;
}

function convertRow(cells: Cells, columns: readonly Column[], conversion: Conversion): unknown[] | string {
  const values: unknown[] = [];
  for (const { position, name, type } of columns) {
    const cell = cells[position] ?? null;
    try {
      values.push(convertCell(cell, type, conversion));
    } catch (error) {
      const value = cell === null ? 'the empty cell' : show(cell);
      return `column ${position + 1}${name ? ` (${name})` : ''}: ${value} ${messageOf(error)}`;
    }
  }
  return values;
}

/** A title or a row of group labels leaves most cells of its row empty. The first may be an index with no name. */
function mayBeTitle(header: CsvRecord, next: CsvRecord): boolean {
  return header.cells.some((cell, position) => position > 0 && !cell && next.cells[position]);
}

function numbersIn(records: readonly CsvRecord[], columns: readonly Column[]): string[] {
  const numeric = columns.filter(({ type }) => type === 'number' || type === 'number?');
  return records.flatMap(({ cells }) => numeric.flatMap(({ position }) => cells[position] ?? []));
}

/** Turns records into cases. A row that cannot be read becomes a case that fails, and the others still run. */
export function* csvCases(table: Table, options: CsvOptions, file: TestFile): Iterable<CaseData> {
  const { realm, settings } = file;
  const { nullValues = [], emptyValue = '' } = options;
  const header = takeHeader(table, options);
  const columns = wantedColumns(options, header);
  const names = columns?.map(({ name }) => name) ?? header?.cells.map((cell) => cell ?? undefined);
  const records: CsvRecord[] = [];
  for (const record of table.records) if (records.push(record) > settings.maxCases) break;
  if (records.length === 0) throw new Error(`${table.label} has no rows, so it gave no cases. Add a row.`);
  const decimalMark = table.allowsDecimalCommas ? decimalMarkOf(numbersIn(records, columns ?? [])) : 'point';

  if (header && !options.columns && mayBeTitle(header, records[0] as CsvRecord)) {
    file.warn(
      `${table.label}:${header.line}: the header leaves a column unnamed. Name it, or set skip if this row is a title.`,
    );
  }
  const said = new Set<string>();
  const warnOnce = (kind: string, message: string): void => {
    if (!said.has(kind)) file.warn(message);
    said.add(kind);
  };
  const convert = (cells: Cells, onMisreading: Conversion['onMisreading']): readonly unknown[] | string =>
    columns ? convertRow(cells, columns, { realm, decimalMark, onMisreading }) : cells;
  const argumentsOf = (values: readonly unknown[]): readonly unknown[] =>
    options.columns ? [realm.Object.fromEntries(values.map((value, position) => [names?.[position], value]))] : values;

  for (const record of records) {
    const origin = `${table.label}:${record.line}`;
    const onMisreading = (problem: string): void => warnOnce('misreading', `${origin}: ${problem}`);
    const cells = record.cells.map((cell) =>
      cell !== null && nullValues.includes(cell) ? null : cell === '' ? emptyValue : cell,
    );
    const values = widthProblem(record.cells, columns ?? [], header) ?? convert(cells, onMisreading);
    if (typeof values === 'string' && table.mayHaveBlankRows && hasNoText(record)) {
      warnOnce(
        'blank',
        `${origin}: this row of empty texts does not fit the types, so it and any like it are taken as blank.`,
      );
    } else if (typeof values === 'string') {
      const mayBeHeader = !header && record === records[0] && records.length > 1 && !/\d/.test(cells.join());
      const hint = mayBeHeader ? ' If this row is a header, pass { header: true }.' : '';
      yield { args: [], shown: cells, error: errorWithFrames(`${origin}, ${values}${hint}`, []) };
    } else {
      const data = { args: argumentsOf(values), names, origin, ...(options.columns && { shown: values }) };
      yield parsedCase(data, () => {
        const again = convert(cells, () => undefined);
        if (typeof again === 'string') throw errorWithFrames(`${origin}, ${again}`, []);
        return argumentsOf(again);
      });
    }
  }
}
