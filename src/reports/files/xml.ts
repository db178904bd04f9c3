import { begin, type XMLDocumentCB } from 'xmlbuilder';
import type { OutputChunk } from '../../engine/results/types';
import type { ReportFile, ReportTest } from '../format';
import type { Suite } from './xml-suites';
import { legal } from './xml-text';

/** Xray reads these from the element's text, and the rest from `value`. */
const AS_TEXT = new Set(['test_description', 'testrun_comment']);
const OUTPUT_ELEMENTS = Object.entries({ stdout: 'system-out', stderr: 'system-err' });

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

/** CI servers show only the test case's own output, so that of every attempt goes there, under a heading for each retry. */
function writeOutput(xml: XMLDocumentCB, output: readonly OutputChunk[] | undefined): void {
  if (!output) return;
  for (const [stream, element] of OUTPUT_ELEMENTS) {
    const chunks = output.filter((chunk) => chunk.stream === stream);
    const texts = chunks.map(({ attempt, text }, position) =>
      attempt === chunks[position - 1]?.attempt ? text : `[attempt ${attempt ?? 1}]\n${text}`,
    );
    if (texts.length > 0)
      xml
        .ele(element)
        .txt(legal(texts.join('')))
        .up();
  }
}

function writeResult(xml: XMLDocumentCB, test: ReportTest): void {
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
  writeOutput(xml, test.output);
}

export function writeXml(suites: readonly Suite[], runStartedAt: string, write: (piece: string) => void): void {
  const xml = begin({ writer: { pretty: false } } as never, write);
  xml.dec('1.0', 'UTF-8').ele('testsuites', { name: 'jest', ...totals(suites.map(({ file }) => file)) });
  for (const { name: suiteName, path, file, cases } of suites) {
    const { startedAt = runStartedAt, error = '' } = file;
    xml.ele('testsuite', { name: suiteName, file: path, ...totals([file]), timestamp: startedAt.slice(0, 19) });
    for (const { name, classname, test } of cases) {
      xml.ele('testcase', { name, classname, file: path, time: seconds(test?.duration ?? 0) });
      if (test) writeResult(xml, test);
      else xml.ele('error', headline(error)).txt(legal(error)).up();
      xml.up();
    }
    writeOutput(xml, file.output);
    xml.up();
  }
  xml.end();
  write('\n');
}
