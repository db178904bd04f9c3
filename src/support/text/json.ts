import { unlessItThrows } from '../errors/checks';
import { messageOf } from '../errors/misuse';
import { digitLoss } from './digits';
import { LINE_END } from './lines';

/** Something that `JSON.parse` refuses, or reads as other than what is written. */
export interface JsonProblem {
  readonly offset: number;
  readonly message: string;
}

interface Misreading extends JsonProblem {
  readonly kind: 'value' | 'fraction' | 'key';
}

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*|[{}]/g;
const STRING_OR_PUNCTUATION = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]/g;
const SYNTAX_HINTS: readonly (readonly [found: RegExp, hint: string])[] = [
  [/^$/, 'The text stops before its last value is closed.'],
  [/^(?:\/[/*]|#)/, 'JSON has no comments.'],
  [/^['‘“]/, 'Use plain double quotes.'],
  [/^(?:NaN|Infinity|undefined|None|True|False|TRUE|FALSE)/, 'JSON has only true, false, null and finite numbers.'],
];

/** `file:line, column n` of an offset in a text that starts on `firstLine`. */
export function placeAt(label: string, text: string, offset: number, firstLine: number): string {
  const lines = text.slice(0, offset).split(LINE_END);
  return `${label}:${firstLine + lines.length - 1}, column ${(lines.at(-1) as string).length + 1}`;
}

export function isJson(text: string): boolean {
  return unlessItThrows(() => JSON.parse(text) as unknown) !== undefined;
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

function syntaxHint(before: string, rest: string): string {
  if (/^[\]}]/.test(rest) && before.trimEnd().endsWith(',')) return 'Remove the comma before it.';
  if (/^[[{]/.test(rest) && isJson(before)) return 'Put the rows in one array, or each on a line of its own.';
  return SYNTAX_HINTS.find(([found]) => found.test(rest))?.[1] ?? 'Correct the syntax.';
}

/** Says where and why `JSON.parse` threw `error` for `text`. */
export function syntaxProblem(text: string, error: unknown): JsonProblem {
  const offset = errorOffset(text, messageOf(error));
  const rest = text.slice(offset, offset + 20);
  const hint = syntaxHint(text.slice(0, offset), rest);
  return { offset, message: `not valid JSON at ${rest ? JSON.stringify(rest) : 'the end'}. ${hint}` };
}

/** The numbers that `JSON.parse` changes and the keys that it drops, in valid JSON. */
export function* misreadings(text: string): Iterable<Misreading> {
  const openObjects: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index: offset } of text.matchAll(TOKEN)) {
    if (token === '{') openObjects.push(new Set());
    else if (token === '}') openObjects.pop();
    else if (quoted && colon) {
      const keys = openObjects.at(-1) as Set<string>;
      if (keys.has(quoted))
        yield { kind: 'key', offset, message: `the key ${quoted} is there twice, and only its last value is read` };
      keys.add(quoted);
    } else if (!quoted) {
      const kind = digitLoss(token);
      if (kind) yield { kind, offset, message: `${token} would lose digits, and be read as ${Number(token)}` };
    }
  }
}

/** A value inside valid JSON. */
export interface JsonSpan {
  readonly text: string;
  readonly offset: number;
}

const KEY = /^\s*("[^"\\]*(?:\\.[^"\\]*)*")\s*:/;

function itemsOf({ text, offset }: JsonSpan): JsonSpan[] {
  const items: JsonSpan[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(STRING_OR_PUNCTUATION)) {
    if (token === ']' || token === '}') depth -= 1;
    const endsItem = depth === 0 ? token === ']' || token === '}' : depth === 1 && token === ',';
    if (endsItem) items.push({ text: text.slice(start, index), offset: offset + start });
    if (endsItem || depth === 0) start = index + 1;
    if (token === '[' || token === '{') depth += 1;
  }
  return items.filter((item) => item.text.trim() !== '');
}

/** The items of an array, or the values of an object by key. */
export function membersOf(span: JsonSpan): JsonSpan[] | Map<string, JsonSpan> | undefined {
  const opening = /\S/.exec(span.text)?.[0];
  if (opening !== '{') return opening === '[' ? itemsOf(span) : undefined;
  return new Map(
    itemsOf(span).map(({ text, offset }) => {
      const [{ length }, key = ''] = KEY.exec(text) as RegExpExecArray;
      return [JSON.parse(key) as string, { text: text.slice(length), offset: offset + length }];
    }),
  );
}
