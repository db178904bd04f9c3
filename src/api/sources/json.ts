import { checkOptions, checkSwitches, checkText } from '../../support/errors/checks';
import { kindOf } from '../../support/errors/misuse';
import { isJson, itemTexts, misreadings, placeAt, syntaxProblem } from '../../support/text/json';
import { LINE_END } from '../../support/text/lines';
import type { CaseData } from '../annotations/annotation';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';
import { type DataFile, readDataFile } from './data-file';
import type { RowArguments, ValueArguments } from './row';
import { parsedCase, sourceAnnotation } from './source';
import { rowReader, type SpreadOption } from './spread';

interface JsonOptions extends SpreadOption {
  /** With `true`, a number that would lose digits is read as `JSON.parse` reads it. Default: it is an error. */
  roundNumbers?: boolean;
}

type Parse = (text: string, firstLine: number) => unknown;

const NUMBER_FIX = 'Write it as a string, or pass { roundNumbers: true }.';

function parserFor(label: string, { roundNumbers }: JsonOptions, context: Context): Parse {
  const { realm, warn } = fileOf(context);
  const said = new Set<string>();
  return (text, firstLine) => {
    const place = (offset: number): string => placeAt(label, text, offset, firstLine);
    let value: unknown;
    try {
      value = realm.JSON.parse(text);
    } catch (error) {
      const { offset, message } = syntaxProblem(text, error);
      throw new Error(`${place(offset)}: ${message}`);
    }
    for (const { kind, offset, message } of misreadings(text)) {
      if (said.has(kind) || (roundNumbers && kind !== 'key')) continue;
      const problem = `${place(offset)}: ${message}. ${kind === 'key' ? 'Remove one.' : NUMBER_FIX}`;
      if (kind === 'value') throw new Error(problem);
      // One notice of each kind is enough for a file.
      said.add(kind);
      warn(problem);
    }
    return value;
  };
}

interface JsonRow {
  readonly value: unknown;
  /** The place that a failing case names. */
  readonly origin: string;
  text(): string;
}

function* rowsIn({ label, text }: DataFile, parse: Parse): Iterable<JsonRow> {
  const lines = text.split(LINE_END);
  const [first, second] = lines.filter((line) => line.trim() !== '');
  if (first === undefined) throw new Error(`${label} is empty, so it gave no cases. Add a row.`);
  const isNamedLines = /\.(?:jsonl|ndjson)$/i.test(label);
  if (isNamedLines && !isJson(first) && isJson(text)) {
    throw new Error(
      `${label} holds one JSON value over several lines, but its name says JSON Lines. ` +
        'Rename it to .json, or put each row on one line.',
    );
  }
  if (isNamedLines || (second !== undefined && isJson(first))) {
    for (const [position, line] of lines.entries()) {
      if (line.trim() !== '')
        yield { value: parse(line, position + 1), origin: `${label}:${position + 1}`, text: (): string => line };
    }
    return;
  }
  const items = parse(text, 1);
  if (!Array.isArray(items)) throw new Error(`${label} holds ${kindOf(items)}. Give an array of rows, or JSON Lines.`);
  if (items.length === 0) throw new Error(`${label} holds an empty array, so it gave no cases. Add a row.`);
  let texts: string[] | undefined;
  for (const [position, value] of items.entries()) {
    yield {
      value,
      origin: `${label}, row ${position + 1}`,
      text: (): string => (texts ??= itemTexts(text))[position] as string,
    };
  }
}

function* casesIn(path: string, options: JsonOptions, context: Context): Iterable<CaseData> {
  const file = readDataFile(path, context);
  const caseOf = rowReader(file.label, options, context);
  const { realm } = fileOf(context);
  for (const { value, origin, text } of rowsIn(file, parserFor(file.label, options, context))) {
    yield parsedCase({ ...caseOf(value), origin }, () => caseOf(realm.JSON.parse(text())).args);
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
  options?: JsonOptions & { spread?: true },
): Annotation<RowArguments<Item>>;
/** Takes one argument from each row of a JSON file, even from an array. */
export function jsonFileSource<Item = unknown>(
  path: string,
  options: JsonOptions & { spread: false },
): Annotation<ValueArguments<Item>>;
export function jsonFileSource(path: string, options: JsonOptions = {}): Annotation {
  const name = 'jsonFileSource';
  const switches = ['spread', 'roundNumbers'];
  checkText(name, 'the path of a file', path);
  checkOptions(name, options, switches);
  checkSwitches(name, options, switches);
  return sourceAnnotation({ name, rows: (context) => casesIn(path, options, context) });
}
