import { messageOf } from '../../../support/errors/misuse';
import type { Table } from './cases';
import { detectDelimiter } from './delimiter';
import type { CsvOptions } from './options';
import { type CsvRecord, CsvSyntaxError, type Dialect, scanCsv } from './scan';

/** Excel's way for a file to name its own delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=[\r\n]|$)/i;

function* located(label: string, records: Iterable<CsvRecord>, firstLine: number = 1): Generator<CsvRecord> {
  try {
    for (const { line, cells } of records) yield { line: line + firstLine - 1, cells };
  } catch (error) {
    if (!(error instanceof CsvSyntaxError)) throw error;
    throw new Error(`${label}:${error.line + firstLine - 1}, column ${error.column}: ${error.message}`);
  }
}

function* recordPerLine(label: string, lines: readonly string[], dialect: Dialect): Generator<CsvRecord> {
  for (const [position, line] of lines.entries()) {
    if (dialect.comment !== undefined && line.startsWith(dialect.comment)) continue;
    const records = [...located(label, scanCsv(line, dialect), position + 1)];
    if (records.length === 0) throw new Error(`${label}:${position + 1}: this line is empty. Remove it.`);
    yield* records;
  }
}

/** Text blocks are indented with the code around them, which would hide their comments. */
function dedent(text: string): string {
  const indents = text.startsWith('\n')
    ? [...text.matchAll(/\n( *)[^ \n]/g)].map((match) => match[1]?.length ?? 0)
    : [];
  const indent = indents.reduce((least, each) => Math.min(least, each), indents[0] ?? 0);
  return indent === 0 ? text : text.replace(new RegExp(`\n {1,${indent}}`, 'g'), '\n');
}

export function inlineTable(content: string | readonly string[], options: CsvOptions): Table {
  const { delimiter = ',', quote = "'", comment, trim = true } = options;
  const dialect = { delimiter, quote, comment, trim };
  const label = 'inline CSV';
  const records =
    typeof content === 'string'
      ? located(label, scanCsv(dedent(content), dialect))
      : recordPerLine(label, content, dialect);
  return { label, records, allowsDecimalCommas: delimiter === ';', mayHaveBlankRows: false };
}

/** Spreadsheets save an empty row as a line of delimiters. */
function* withoutEmptyRows(records: Iterable<CsvRecord>): Generator<CsvRecord> {
  for (const record of records) if (record.cells.some((cell) => cell !== null)) yield record;
}

/** A file's name says that it has tabs, unless it has none and the test wants several columns. */
function isTabSeparated(label: string, text: string, { types, columns = {} }: CsvOptions): boolean {
  const width = types?.length ?? Object.keys(columns).length;
  return /\.(?:tsv|tab)$/i.test(label) && (text.includes('\t') || width < 2);
}

export function fileTable(label: string, content: string, options: CsvOptions): Table {
  const { quote = '"', comment, trim = true } = options;
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(content) ?? [];
  const text = content.slice(separatorLine.length);
  let delimiter = options.delimiter ?? declared;
  try {
    delimiter ??= isTabSeparated(label, text, options)
      ? '\t'
      : detectDelimiter(text, { quote, comment, trim }, options);
  } catch (error) {
    throw new Error(`${label}: ${messageOf(error)}`);
  }
  const records = withoutEmptyRows(located(label, scanCsv(text, { delimiter, quote, comment, trim })));
  return { label, records, allowsDecimalCommas: delimiter === ';', mayHaveBlankRows: true };
}
