import type { CaseData } from '../annotations/annotation';
import type { Annotation } from '../annotations/types';
import { checkText } from '../errors/checks';
import { kindOf, messageOf } from '../errors/misuse';
import { fileOf } from '../file/test-file';
import { LINE_END } from '../text/lines';
import { type DataFile, readDataFile } from './data-file';
import { caseOfRow, type RowArguments } from './row';
import { sourceAnnotation } from './source';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function placeAt(label: string, text: string, offset: number, firstLine: number): string {
  const lines = text.slice(0, offset).split(LINE_END);
  return `${label}:${firstLine + lines.length - 1}, column ${(lines.at(-1) as string).length + 1}`;
}

/** V8 gives a position for only some errors; for the rest, the shortest start that fails the same way finds it. */
function errorOffset(text: string, message: string): number {
  const given = /at position (\d+)/.exec(message);
  if (given) return Number(given[1]);
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    try {
      JSON.parse(text.slice(0, middle + 1));
      low = middle + 1;
    } catch (error) {
      if (messageOf(error).startsWith('Unexpected token')) high = middle;
      else low = middle + 1;
    }
  }
  return low;
}

function parse(json: JSON, text: string, label: string, firstLine: number): unknown {
  let value: unknown;
  try {
    value = json.parse(text);
  } catch (error) {
    const offset = errorOffset(text, messageOf(error));
    const found = offset < text.length ? JSON.stringify(text.slice(offset, offset + 20)) : 'the end';
    throw new Error(`${placeAt(label, text, offset, firstLine)}: not valid JSON at ${found}. Correct the syntax.`);
  }
  for (const { 0: token, index } of /\d{16}/.test(text) ? text.matchAll(STRING_OR_NUMBER) : []) {
    if (!/^-?\d{16,}$/.test(token) || BigInt(token).toString() === String(Number(token))) continue;
    throw new Error(`${placeAt(label, text, index, firstLine)}: ${token} would lose digits. Write it as a string.`);
  }
  return value;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function* casesIn({ label, text }: DataFile, json: JSON): Iterable<CaseData> {
  const lines = text.split(LINE_END);
  const filled = lines.filter((line) => line.trim() !== '');
  if (/\.(?:jsonl|ndjson)$/i.test(label) || (filled.length !== 1 && filled.slice(0, 1).every(isJson))) {
    for (const [position, line] of lines.entries()) {
      if (line.trim() === '') continue;
      yield { ...caseOfRow(parse(json, line, label, position + 1)), origin: `${label}:${position + 1}` };
    }
    return;
  }
  const items = parse(json, text, label, 1);
  if (!Array.isArray(items)) throw new Error(`${label} holds ${kindOf(items)}. Give an array of rows, or JSON Lines.`);
  for (const [position, item] of items.entries()) yield { ...caseOfRow(item), origin: `${label}, row ${position + 1}` };
}

/**
 * Takes cases from a JSON array or from JSON Lines. An array row is spread into arguments.
 * @param path Relative to the test file, or starting with `<rootDir>`.
 * @example
 * jsonFileSource<{ input: string; slug: string }>('./slugs.json')
 */
export function jsonFileSource<Item = unknown[]>(path: string): Annotation<RowArguments<Item>> {
  checkText('jsonFileSource', 'the path of a file', path);
  return sourceAnnotation({
    name: 'jsonFileSource',
    rows: (context) => casesIn(readDataFile(path, context), fileOf(context).realm.JSON),
  });
}
