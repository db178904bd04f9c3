import { kindOf } from '../../../support/errors/misuse';
import { isJson, type JsonSpan, membersOf, misreadings, placeAt, syntaxProblem } from '../../../support/text/json';
import { LINE_END } from '../../../support/text/lines';
import type { CaseData } from '../../annotations/annotation';
import type { Annotation, Context } from '../../annotations/types';
import { fileOf } from '../../test-file/test-file';
import { type DataFile, readDataFile } from '../data-file';
import type { RowArguments, ValueArguments } from '../row';
import { parsedCase, sourceAnnotation } from '../source';
import { rowReader } from '../spread';
import { findRows } from './find-rows';
import { checkDocumentSource, type DocumentOptions, type Misread, misreadReporter } from './options';

/** A whole file, or one line of JSON Lines. */
interface JsonDocument {
  readonly text: string;
  readonly line?: number;
}

interface JsonRow {
  readonly text: string;
  /** The place that a failing case names. */
  readonly origin: string;
}

function documentsIn({ label, text }: DataFile): JsonDocument[] {
  const lines = text
    .split(LINE_END)
    .flatMap((line, position) => (line.trim() === '' ? [] : { text: line, line: position + 1 }));
  const [first, second] = lines;
  if (first === undefined) throw new Error(`${label} is empty, so it gave no cases. Add a row.`);
  const isNamedLines = /\.(?:jsonl|ndjson)$/i.test(label);
  if (isNamedLines && !isJson(first.text) && isJson(text)) {
    throw new Error(
      `${label} holds one JSON value over several lines, but its name says JSON Lines. ` +
        'Rename it to .json, or put each row on one line.',
    );
  }
  return isNamedLines || (second !== undefined && isJson(first.text)) ? lines : [{ text }];
}

function rowsIn({ text, line }: JsonDocument, file: string, at: string | undefined, misread: Misread): JsonRow[] {
  const place = (offset: number): string => placeAt(file, text, offset, line ?? 1);
  try {
    JSON.parse(text);
  } catch (error) {
    const { offset, message } = syntaxProblem(text, error);
    throw new Error(`${place(offset)}: ${message}`);
  }
  const label = line === undefined ? file : `${file}:${line}`;
  const root = { text, offset: 0 };
  const listFix = 'Give an array of rows, or JSON Lines.';
  const tree = {
    label,
    root,
    isOneOfMany: line !== undefined,
    listFix,
    membersOf,
    kindOf: (span: JsonSpan): string => kindOf(JSON.parse(span.text)),
  };
  const { list, rows } = line === undefined || at ? findRows(tree, at) : { list: root, rows: undefined };
  for (const { kind, offset, message } of misreadings(text)) {
    // A number outside the rows is never read, but a repeated key there may hide other rows.
    const isInRows = offset >= list.offset && offset < list.offset + list.text.length;
    if (isInRows || kind === 'key') misread(kind, () => `${place(offset)}: ${message}`);
  }
  return (
    rows?.map((row, position) => ({ text: row.text, origin: `${label}, row ${position + 1}` })) ?? [
      { text, origin: label },
    ]
  );
}

function* casesIn(path: string, options: DocumentOptions, context: Context): Iterable<CaseData> {
  const file = readDataFile(path, context);
  const caseOf = rowReader(file.label, options, context);
  const { realm, warn } = fileOf(context);
  const misread = misreadReporter(options, warn);
  for (const document of documentsIn(file)) {
    for (const { text, origin } of rowsIn(document, file.label, options.at, misread)) {
      const read = (): CaseData => caseOf(realm.JSON.parse(text));
      yield parsedCase({ ...read(), origin }, () => read().args);
    }
  }
}

/**
 * Takes cases from a JSON array or from JSON Lines. An array row is spread into arguments.
 * @param path Relative to the test file, or starting with `<rootDir>`.
 * @example
 * jsonFileSource<{ input: string; slug: string }>('./slugs.json')
 */
export function jsonFileSource<Item = unknown[]>(
  path: string,
  options?: DocumentOptions & { spread?: true },
): Annotation<RowArguments<Item>>;
/** Takes one argument from each row of a JSON file, even from an array. */
export function jsonFileSource<Item = unknown>(
  path: string,
  options: DocumentOptions & { spread: false },
): Annotation<ValueArguments<Item>>;
export function jsonFileSource(path: string, options: DocumentOptions = {}): Annotation {
  const name = 'jsonFileSource';
  checkDocumentSource(name, path, options);
  return sourceAnnotation({ name, rows: (context) => casesIn(path, options, context) });
}
