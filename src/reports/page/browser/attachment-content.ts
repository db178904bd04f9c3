import { attachmentId } from '../data';

/** Enough to tell an attachment's kind, and to show the start of a text. A multiple of four. */
const PREVIEWED_BASE64 = 133_336;

/** By content and never by name, which a test chooses freely. */
const IMAGE_SIGNS: readonly (readonly [type: string, sign: RegExp])[] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/avif', /^.{4}ftypavi[fs]/s],
  // In an <img>, an SVG runs no script and fetches nothing.
  ['image/svg+xml', /^(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<svg\s[^>]*xmlns/],
];

export interface Content {
  readonly bytes: number;
  readonly imageUrl?: string;
  /** All of a text, or its start. */
  readonly text?: string;
  readonly isCut: boolean;
}

function base64Of(content: number): string {
  return document.getElementById(attachmentId(content))?.textContent ?? '';
}

function bytesOf(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let position = 0; position < binary.length; position += 1) bytes[position] = binary.charCodeAt(position);
  return bytes;
}

function asText(binary: string): string | undefined {
  try {
    // As a stream, since the preview may end within a character.
    return binary.includes('\0')
      ? undefined
      : new TextDecoder('utf-8', { fatal: true }).decode(bytesOf(binary), { stream: true });
  } catch {
    return undefined;
  }
}

export function readContent(content: number): Content {
  const base64 = base64Of(content);
  const start = atob(base64.slice(0, PREVIEWED_BASE64));
  const isCut = base64.length > PREVIEWED_BASE64;
  const bytes = isCut ? base64.length * 0.75 : start.length;
  const type = IMAGE_SIGNS.find(([, sign]) => sign.test(start))?.[0];
  return type ? { bytes, isCut, imageUrl: `data:${type};base64,${base64}` } : { bytes, isCut, text: asText(start) };
}

/** As plain bytes, so that the browser saves an HTML or SVG file and does not open it. */
export function download(content: number, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytesOf(atob(base64Of(content)))], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
