import { oneLine } from '../../../support/text/lines';
import { startPrinter } from './print-start';

const MAX_CHARACTERS = 512;
const JOINER = '\u200d';
// Snapshot keys hold these titles, so this avoids Intl.Segmenter, whose answers vary with the host's ICU.
const CONTINUES_CHARACTER = /^[\p{M}\p{Emoji_Modifier}\u200d\u{e0020}-\u{e007f}]/u;
const FLAG_HALF = /^\p{Regional_Indicator}/u;

function splitsCharacter(points: readonly string[], at: number): boolean {
  const point = points[at] as string;
  if (CONTINUES_CHARACTER.test(point) || points[at - 1] === JOINER) return true;
  const flagsFrom = points.slice(0, at).findLastIndex((earlier) => !FLAG_HALF.test(earlier)) + 1;
  return FLAG_HALF.test(point) && (at - flagsFrom) % 2 === 1;
}

function cut(text: string): string {
  if (text.length <= MAX_CHARACTERS) return text;
  const points = [...text];
  if (points.length <= MAX_CHARACTERS) return text;
  let end = MAX_CHARACTERS - 1;
  while (end > 0 && splitsCharacter(points, end)) end -= 1;
  return `${points.slice(0, end).join('')}…`;
}

/** Gives one argument as it appears in a title: on one line, and cut at 512 characters. */
export type ValueFormat = (value: unknown) => string;

/** A format for the cases of one test. It remembers their objects, which must not change while it is in use. */
export function valueFormat(): ValueFormat {
  const length = MAX_CHARACTERS * 4;
  const printStart = startPrinter(length, { min: true, maxDepth: 5, maxWidth: MAX_CHARACTERS / 2 });
  const print = (value: unknown): string => {
    if (typeof value === 'string') return value.trim() === '' ? `"${value}"` : value;
    return printStart(value) ?? '[unprintable]';
  };
  const format: ValueFormat = (value) => cut(oneLine(print(value).slice(0, length)));
  const known = new WeakMap<object, string>();
  return (value) => {
    if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
    if (typeof value !== 'object' || value === null) return format(value);
    if (!known.has(value)) known.set(value, format(value));
    return known.get(value) as string;
  };
}
