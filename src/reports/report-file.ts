import type { AssertionResult, TestResult } from '@jest/test-result';
import { isUtf8 } from 'node:buffer';
import { sep } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isRecord } from '../errors/checks';
import { kindOf } from '../errors/misuse';
import { isMetadataValue, type MetadataValue, XRAY_PROPERTIES } from '../metadata/annotations';
import { metadataText } from '../metadata/evaluate';
import type { JupiterResult } from '../results/types';
import { projectPath } from '../text/paths';
import type { ReportFile, ReportTest } from './format';
import { jupiterResultOf, titlesOf } from './jest-results';

/** Maps a test's result to metadata: the keys that `xray` takes, and free properties. */
export type MetadataMapper = (
  result: AssertionResult & { jupiter: JupiterResult; filePath: string },
) => Readonly<Record<string, MetadataValue>> | undefined;

interface Preparation {
  readonly runRoot: string;
  readonly redact: (text: string) => string;
  readonly metadata: MetadataMapper | undefined;
}

function mappedProperties(mapped: unknown): [string, string][] {
  if (mapped === undefined) return [];
  if (!isRecord(mapped) || !Object.values(mapped).every(isMetadataValue)) {
    throw new Error(`it gave ${kindOf(mapped)}. Return an object of texts, numbers or lists.`);
  }
  const names = new Map(Object.entries(XRAY_PROPERTIES));
  const given = Object.entries(mapped).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => [names.get(key) ?? key, metadataText(value as MetadataValue)]);
}

function errorCleaner({ runRoot, redact }: Preparation): (text: string) => string {
  return (text) => redact(stripVTControlCharacters(text)).replaceAll(runRoot + sep, '');
}

function reportTest(
  assertion: AssertionResult,
  jupiter: JupiterResult,
  path: string,
  preparation: Preparation,
): ReportTest {
  const { redact, metadata } = preparation;
  const clean = errorCleaner(preparation);
  const mapped = mappedProperties(metadata?.({ ...assertion, jupiter, filePath: path }));
  const properties = [...Object.entries(jupiter.properties ?? {}), ...mapped];
  const redactBytes = (base64: string): string => {
    const bytes = Buffer.from(base64, 'base64');
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    return Buffer.from(redact(bytes.toString(encoding)), encoding).toString('base64');
  };
  return {
    titles: titlesOf(assertion).map(redact),
    duration: assertion.duration ?? 0,
    ...jupiter,
    reason: jupiter.reason && redact(jupiter.reason),
    errors: assertion.failureMessages.length > 0 ? assertion.failureMessages.map(clean) : undefined,
    failedAttempts: jupiter.failedAttempts?.map(clean),
    properties:
      properties.length > 0 ? Object.fromEntries(properties.map(([key, value]) => [key, redact(value)])) : undefined,
    entries: jupiter.entries?.map(({ key, value }) => ({ key, value: redact(value) })),
    attachments: jupiter.attachments?.map(({ name, base64 }) => ({ name: redact(name), base64: redactBytes(base64) })),
  };
}

/** One file as both reports hold it: no deselected tests, no secrets, and no path of this machine's project. */
export function reportFile(file: TestResult, project: string | undefined, preparation: Preparation): ReportFile {
  const path = projectPath(preparation.runRoot, file.testFilePath);
  const seen = new Map<string, number>();
  const tests: ReportTest[] = [];
  for (const [position, assertion] of file.testResults.entries()) {
    const key = titlesOf(assertion).join('\0');
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    const jupiter = jupiterResultOf(file, position);
    if (jupiter.outcome === 'deselected') continue;
    const test = reportTest(assertion, jupiter, path, preparation);
    tests.push(occurrence > 1 ? { ...test, occurrence } : test);
  }
  const { testExecError: failure, perfStats } = file;
  const error =
    failure &&
    errorCleaner(preparation)(
      failure.stack?.includes(failure.message) ? failure.stack : (file.failureMessage ?? failure.message),
    );
  return { path, project, duration: Math.max(0, perfStats.end - perfStats.start), error: error?.trim(), tests };
}
