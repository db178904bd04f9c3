import { stripVTControlCharacters } from 'node:util';
import { unmocked } from '../loading/unmocked';

export const LINE_END = /\r\n|\n|\r/;

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;

export function escapeCharacter(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Spells out line breaks, control characters and lone surrogates. */
export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

export function withoutColors(text: string): string {
  return unmocked(() => stripVTControlCharacters(text));
}

/** `1 test`, `2 tests`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function firstLine(text: string): string {
  return text.trim().split(LINE_END, 1)[0] as string;
}
