import { begin, type XMLDocumentCB } from 'xmlbuilder';
import { escapeCharacter } from '../../support/text/lines';
import type { Report, ReportFile, ReportTest } from '../format';
import { UniqueNames } from './unique-names';

/** XML 1.0 has no way to write these, even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
/** Xray reads these from the element's text, and the rest from `value`. */
const AS_TEXT = new Set(['test_description', 'testrun_comment']);

function legal(text: string): string {
  return text.replace(FORBIDDEN, escapeCharacter);
}

function seconds(ms: number): string {
  return String(ms / 1000);
}

function isSkipped({ outcome }: ReportTest): boolean {
  return outcome === 'disabled' || outcome === 'aborted';
}

function totals(files: readonly ReportFile[]): Record<string, number | string> {
  const count = (holds: (test: ReportTest) => boolean): number =>
    files.reduce((sum, { tests }) => sum + tests.filter(holds).length, 0);
  const errors = files.filter(({ error }) => error !== undefined).length;
  return {
    tests: count(() => true) + errors,
    failures: count(({ outcome }) => outcome === 'failed'),
    errors,
    skipped: count(isSkipped),
    time: seconds(files.reduce((sum, { duration }) => sum + duration, 0)),
  };
}

function propertiesOf({ properties = {}, entries = [], tags }: ReportTest): [string, string][] {
  const all = new Map(Object.entries(properties));
  const add = (name: string, value: string, separator: string): unknown =>
    all.set(name, all.has(name) ? all.get(name) + separator + value : value);
  if (tags.length > 0) add('tags', tags.join(','), ',');
  for (const { key, value } of entries) {
    // A test has one key, so what it reports as it runs replaces what was declared.
    if (/^test_(?:key|id|summary)$/.test(key)) all.set(key, value);
    else add(key, value, key === 'tags' || key === 'requirements' ? ',' : '\n');
  }
  // Xray drops properties that it does not know, so they are also the run's comment unless it has one.
  const free = entries.filter(({ key }) => !/^(?:test_.*|tags|requirements)$/.test(key));
  if (!all.has('testrun_comment'))
    all.set('testrun_comment', free.map(({ key, value }) => `${key}: ${value}`).join('\n'));
  return [...all].filter(([, value]) => value !== '');
}

function writeProperties(xml: XMLDocumentCB, test: ReportTest): void {
  const { attachments = [] } = test;
  const properties = test.properties || test.entries || test.tags.length > 0 ? propertiesOf(test) : [];
  if (properties.length + attachments.length === 0) return;
  xml.ele('properties');
  for (const [name, value] of properties) {
    if (AS_TEXT.has(name)) xml.ele('property', { name }).txt(legal(value)).up();
    else xml.ele('property', { name: legal(name), value: legal(value) }).up();
  }
  if (attachments.length > 0) {
    xml.ele('property', { name: 'testrun_evidence' });
    for (const { name, base64 } of attachments)
      xml
        .ele('item', { name: legal(name) })
        .raw(base64)
        .up();
    xml.up();
  }
  xml.up();
}

function headline(text: string): { message: string } {
  return { message: legal(text.trim().split('\n', 1)[0] as string) };
}

function writeTest(xml: XMLDocumentCB, test: ReportTest, identity: Record<string, string>): void {
  xml.ele('testcase', { ...identity, time: seconds(test.duration) });
  writeProperties(xml, test);
  if (isSkipped(test)) {
    const reason = legal(test.reason ?? '');
    xml.ele('skipped', { message: reason }).txt(reason).up();
  } else if (test.outcome === 'failed') {
    const text = (test.errors ?? []).join('\n\n');
    xml.ele('failure', headline(text)).txt(legal(text)).up();
  }
  // Maven Surefire's elements for earlier attempts.
  for (const text of test.failedAttempts ?? []) {
    xml.ele(test.outcome === 'failed' ? 'rerunFailure' : 'flakyFailure', { ...headline(text), type: 'Error' });
    xml.ele('stackTrace').txt(legal(text)).up().up();
  }
  xml.up();
}

function nameOf({ titles }: ReportTest): string {
  return legal(titles.join(' '));
}

function classnameOf({ project, path }: ReportFile): string {
  // The same file can run in several projects, and readers tell tests apart by classname and name.
  return legal(project === undefined ? path : `${project}: ${path}`);
}

/** XML has no word for a run that stopped early, so unless something failed, it gets an error that says so. */
function filesOf({ files, complete }: Report): readonly ReportFile[] {
  const hasFailed = ({ error, tests }: ReportFile): boolean =>
    error !== undefined || tests.some(({ outcome }) => outcome === 'failed');
  if (complete || files.some(hasFailed)) return files;
  const error = 'The run is incomplete: it was interrupted, or has not ended yet. Run it again.';
  return [...files, { path: 'jest-jupiter', duration: 0, error, tests: [] }];
}

export function writeXml(report: Report, write: (piece: string) => void): void {
  const files = filesOf(report);
  const names = new UniqueNames();
  for (const file of files) names.reserve(classnameOf(file), file.tests.map(nameOf));
  const xml = begin({ writer: { pretty: false } } as never, write);
  xml.dec('1.0', 'UTF-8').ele('testsuites', { name: 'jest', ...totals(files) });
  for (const file of files) {
    const classname = classnameOf(file);
    const where = { classname, file: legal(file.path) };
    xml.ele('testsuite', {
      name: classname,
      file: where.file,
      ...totals([file]),
      timestamp: report.startedAt.slice(0, 19),
    });
    for (const test of file.tests)
      writeTest(xml, test, { name: names.take(classname, nameOf(test), test.occurrence), ...where });
    if (file.error !== undefined) {
      xml.ele('testcase', { name: names.take(classname, 'Test suite failed to run'), ...where, time: '0' });
      xml.ele('error', headline(file.error)).txt(legal(file.error)).up().up();
    }
    xml.up();
  }
  xml.end();
  write('\n');
}
