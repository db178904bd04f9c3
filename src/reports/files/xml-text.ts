import { escapeCharacter } from '../../support/text/lines';

/** XML 1.0 has no way to write these, even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function legal(text: string): string {
  return text.replace(FORBIDDEN, escapeCharacter);
}
