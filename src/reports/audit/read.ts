import { constants } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isRecord, isStringList } from '../../support/errors/checks';
import { stopError } from '../../support/errors/misuse';
import { decodeText } from '../../support/encodings/decode';
import { isTimingsFile } from '../files/destination';
import { type Report, REPORT_FORMAT, REPORT_VERSION, type Shard } from '../format';
import { damagedDetail } from './details';

/** Stands for an attachment's content. It is no base64. */
const UNREAD = '?';

/** What is being done with the reports, for messages. */
type Purpose = 'audit' | 'merge' | 'rerun';

const OUTCOMES: readonly unknown[] = ['passed', 'failed', 'disabled', 'aborted'];

function isOptionalText(value: unknown): boolean {
  return value === undefined || typeof value === 'string';
}

function isDeselectedTest(test: unknown): test is Record<string, unknown> & { titles: string[] } {
  return isRecord(test) && isStringList(test['titles']) && isOptionalText(test['reason']);
}

function isTest(test: unknown): boolean {
  if (!isDeselectedTest(test) || test.titles.length === 0) return false;
  const hasAliases = isStringList(test['broughtBy'] ?? []) && isStringList(test['subjects'] ?? []);
  return OUTCOMES.includes(test['outcome']) && isOptionalText(test['condition']) && hasAliases;
}

function areFiles(files: unknown, holdsOfTest: (test: unknown) => boolean): boolean {
  const isFile = (file: unknown): boolean => {
    if (!isRecord(file) || typeof file['path'] !== 'string' || !isOptionalText(file['project'])) return false;
    return Array.isArray(file['tests']) && file['tests'].every(holdsOfTest);
  };
  return Array.isArray(files) && files.every(isFile);
}

function isShard(shard: unknown): boolean {
  const { index, count } = Object(shard) as Shard;
  return Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 1 && index <= count;
}

function problemWith(report: unknown, withDetails: boolean): string | undefined {
  if (!isRecord(report) || report['format'] !== REPORT_FORMAT) {
    return "it is not a jest-jupiter report. Write one with --report-json; Jest's own --json is another format.";
  }
  const { version, host, files, deselected = [], shard } = report;
  if (typeof version === 'number' && version > REPORT_VERSION) {
    return `its format version ${version} is newer than ${REPORT_VERSION}, which this release reads. Upgrade jest-jupiter.`;
  }
  const hasHost = isRecord(host) && isStringList(Object.values(host));
  const hasFiles = areFiles(files, isTest) && areFiles(deselected, isDeselectedTest);
  const isWhole = version === REPORT_VERSION && hasHost && hasFiles && (shard === undefined || isShard(shard));
  if (!isWhole) return 'it is damaged: fields are missing or of the wrong kind. Write it again.';
  const field = withDetails ? damagedDetail(report) : undefined;
  return field && `it is damaged: ${field} is missing or of the wrong kind. Write it again.`;
}

/** An audit has no use for attachments, and they can make a report longer than a string may be. */
function withoutAttachments(bytes: Buffer): Buffer {
  const field = '"base64":"';
  const replacement = Buffer.from(UNREAD);
  const kept: Buffer[] = [];
  let from = 0;
  for (let at = bytes.indexOf(field); at >= 0; at = bytes.indexOf(field, at + field.length)) {
    const end = bytes.indexOf('"', at + field.length);
    // A property of that name may hold any text, such as an escaped quote.
    if (end < 0 || bytes.toString('latin1', end - 1, end) === '\\') continue;
    kept.push(bytes.subarray(from, at + field.length), replacement);
    from = end;
  }
  return from === 0 ? bytes : Buffer.concat([...kept, bytes.subarray(from)]);
}

/** Without `withDetails`, or if the report is too long to be read whole, each attachment is `UNREAD`. */
export function readReport(path: string, withDetails: boolean, purpose: Purpose): Report {
  let problem: string | undefined;
  let report: unknown;
  try {
    const bytes = readFileSync(path);
    const isWhole = withDetails && bytes.length <= constants.MAX_STRING_LENGTH;
    report = JSON.parse(decodeText(isWhole ? bytes : withoutAttachments(bytes)));
    problem = problemWith(report, withDetails);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof SyntaxError) problem = 'it is truncated, or is not JSON. Write it again with --report-json.';
    else problem = code === 'ENOENT' ? 'there is no such file. Check the path.' : message;
  }
  if (problem) throw stopError(`cannot ${purpose} ${path}: ${problem}`);
  return report as Report;
}

/** A folder stands for the JSON files beneath it, since not every shell expands `*.json`. Timings may be among them. */
function reportPaths(path: string, purpose: Purpose): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.json'));
  const paths = names.sort().map((name) => join(path, name));
  const reports = paths.filter((each) => !isTimingsFile(each));
  if (reports.length > 0) return reports;
  throw stopError(`cannot ${purpose} ${path}: the folder holds no JSON report. Check the path.`);
}

/** A report may be named both by itself and by its folder. */
export function distinctPaths(given: readonly string[], purpose: Purpose): string[] {
  const paths = new Map(given.flatMap((path) => reportPaths(path, purpose)).map((path) => [resolve(path), path]));
  return [...paths.values()];
}
