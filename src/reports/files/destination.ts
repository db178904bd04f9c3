import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import type { ReportKind } from '../../settings/report-paths';
import { unlessItThrows } from '../../support/errors/checks';
import { unmocked } from '../../support/loading/unmocked';
import { decodeText } from '../../support/encodings/decode';
import { PAGE_MARK, REPORT_FORMAT, TIMINGS_FORMAT } from '../format';

type FileKind = ReportKind | 'timings';

/** Where one report goes. */
export interface Destination<Kind extends FileKind = ReportKind> {
  readonly kind: Kind;
  readonly path: string;
}

/** The timings file is written by the same rules. */
export type AnyDestination = Destination<FileKind>;

const HEAD_BYTES = 4096;
const NAMES: Readonly<Record<FileKind, string>> = {
  timings: 'a timings file',
  xml: 'a JUnit XML report',
  json: 'a jest-jupiter JSON report',
  html: 'a jest-jupiter HTML report',
};
const SETTINGS: Readonly<Record<FileKind, string>> = {
  timings: '--timings',
  xml: '--xml, JUPITER_XML or the xml setting',
  json: '--report-json, JUPITER_JSON or the json setting',
  html: '--html, JUPITER_HTML or the html setting',
};
const XML_PROLOG = /<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^>]*>/g;

/** The start of a file, without a byte-order mark or the zeros of UTF-16. */
function headOf(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(HEAD_BYTES);
    return bytes
      .toString('latin1', 0, readSync(descriptor, bytes))
      .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '')
      .replaceAll('\0', '');
  } finally {
    closeSync(descriptor);
  }
}

function namesFormat(head: string, format: string): boolean {
  return head.replace(/\s/g, '').startsWith(`{"format":"${format}"`);
}

export function isTimingsFile(path: string): boolean {
  return unlessItThrows(() => namesFormat(headOf(path), TIMINGS_FORMAT)) === true;
}

function holdsReport({ kind, path }: AnyDestination): boolean {
  const head = headOf(path);
  if (kind === 'xml') return /^\s*<testsuites?[\s/>]/.test(head.replace(XML_PROLOG, ''));
  // A formatter may have changed its spacing and closed its tags.
  if (kind === 'html') return head.replace(/[\s/]/g, '').includes(PAGE_MARK.replaceAll(' ', ''));
  const format = kind === 'json' ? REPORT_FORMAT : TIMINGS_FORMAT;
  if (namesFormat(head, format)) return true;
  // Another tool may have sorted its keys.
  const read = unlessItThrows(() => JSON.parse(decodeText(readFileSync(path))) as { format?: unknown } | null);
  return read?.format === format;
}

export function cannotWrite({ kind, path }: AnyDestination, error: unknown): string {
  const { code, message, syscall } = error as NodeJS.ErrnoException;
  const start = `Cannot write the ${kind} report to ${path}`;
  if (!syscall) return `${start}: ${message}`;
  return `${start} (${code}). ${code === 'ENOSPC' ? 'Free some space.' : 'Give the path of a file that can be written.'}`;
}

/** Why a report must not go there, or `undefined` when nothing would be lost. */
export function whyNotWritable(destination: AnyDestination): string | undefined {
  const { kind, path } = destination;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isCharacterDevice() || stats.isFIFO()) return undefined;
    if (stats.isFile() && (stats.size === 0 || holdsReport(destination))) return undefined;
    const what = stats.isDirectory() ? 'it is a folder' : `it is not ${NAMES[kind]}, and would be lost`;
    return `The ${kind} report cannot go to ${path}: ${what}. Give ${SETTINGS[kind]} the path of another file.`;
  } catch (error) {
    return cannotWrite(destination, error);
  }
}

/** The reader of a pipe or a device would get one report after another. */
export function canBeRewritten({ path }: Destination): boolean {
  return unlessItThrows(() => unmocked(() => statSync(path).isFile())) ?? true;
}
