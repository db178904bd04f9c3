import { escapeCharacter } from '../../support/text/lines';
import { escapeRegExp } from '../../support/text/regex';

/** XML 1.0 has no way to write these, even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function legal(text: string): string {
  return text.replace(FORBIDDEN, escapeCharacter);
}

/** The line of the file at `path` that a failure's text points to. Tools that guess it take the last mention. */
export function failureLine(text: string, path: string): number | undefined {
  const file = String.raw`(?<![^\s(])(?:\./)?${escapeRegExp(path)}`;
  const mentions = [
    // The innermost frame, which a message that quotes another place must not outrank.
    String.raw`^\s+at .*?${file}:(\d+):\d+\)?$`,
    String.raw`${file}:(\d+)`,
    // Babel's form for a syntax error.
    String.raw`${file}: .*\((\d+):\d+\)`,
  ];
  const line = mentions.map((pattern) => new RegExp(pattern, 'm').exec(text)?.[1]).find(Boolean);
  return line === undefined ? undefined : Number(line);
}
