import type { AssertionResult, TestResult } from '@jest/test-result';
import { isUtf8 } from 'node:buffer';
import { withCauses } from '../support/errors/causes';
import { isRecord } from '../support/errors/checks';
import { kindOf } from '../support/errors/misuse';
import { isMetadataValue, type MetadataValue, XRAY_PROPERTIES } from '../api/metadata/annotations';
import { metadataText } from '../api/metadata/evaluate';
import type { Redact } from '../engine/results/secrets';
import type { JupiterResult } from '../engine/results/types';
import { withoutColors } from '../support/text/lines';
import { projectPath } from '../support/text/paths';
import type { ReportFile, ReportTest } from './format';
import { jupiterResultOf, notesOf, titlesOf } from './jest-results';
import { withRelativePaths } from './relative-paths';
import type { RanFile } from './run';

/** Maps a test's result to metadata: the keys that `xray` takes, and free properties. */
export type MetadataMapper = (
  result: AssertionResult & { jupiter: JupiterResult; filePath: string },
) => Readonly<Record<string, MetadataValue>> | undefined;

type Attachment = NonNullable<JupiterResult['attachments']>[number];

/** How each kind of text is made fit to leave this machine. */
interface Cleaners {
  readonly text: Redact;
  error(text: string): string;
  attachment(attachment: Attachment): Attachment;
}

/** Xray knows a test by these, and a variable such as JIRA_PROJECT_KEY often holds their first part. */
const ISSUE_PROPERTIES = [XRAY_PROPERTIES.key, XRAY_PROPERTIES.requirements];
const ISSUE_KEYS = /^[A-Z][A-Z\d_]+-\d+(?:, ?[A-Z][A-Z\d_]+-\d+)*$/;

function mappedProperties(mapped: unknown): [string, string][] {
  if (mapped === undefined) return [];
  if (!isRecord(mapped) || !Object.values(mapped).every(isMetadataValue)) {
    throw new Error(`it gave ${kindOf(mapped)}. Return an object of texts, numbers or lists.`);
  }
  const names = new Map(Object.entries(XRAY_PROPERTIES));
  const given = Object.entries(mapped).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => [names.get(key) ?? key, metadataText(value as MetadataValue)]);
}

function redactAttachment({ name, base64 }: Attachment, redact: Redact): Attachment {
  const bytes = Buffer.from(base64, 'base64');
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const content = bytes.toString(encoding);
  const clean = redact(content);
  return { name: redact(name), base64: clean === content ? base64 : Buffer.from(clean, encoding).toString('base64') };
}

function cleanersFor(redact: Redact, runRoot: string): Cleaners {
  const relative = withRelativePaths(runRoot);
  // A block's attachment is in the result of each of its tests.
  const attachments = new Map<Attachment, Attachment>();
  return {
    text: redact,
    error: (text) => redact(relative(withoutColors(text))),
    attachment(given): Attachment {
      if (!attachments.has(given)) attachments.set(given, redactAttachment(given, redact));
      return attachments.get(given) as Attachment;
    },
  };
}

function cleanValue(key: string, value: string, clean: Cleaners): string {
  return ISSUE_PROPERTIES.includes(key) && ISSUE_KEYS.test(value) ? value : clean.text(value);
}

/** Xray's own keys stay, since a made-up secret can well be "test_key". */
function cleanKey(key: string, clean: Cleaners): string {
  return Object.values(XRAY_PROPERTIES).includes(key) ? key : clean.text(key);
}

function cleanResult(jupiter: JupiterResult, mapped: readonly [string, string][], clean: Cleaners): JupiterResult {
  const properties = [...Object.entries(jupiter.properties ?? {}), ...mapped].map(([key, value]) => [
    cleanKey(key, clean),
    cleanValue(key, value, clean),
  ]);
  return {
    ...jupiter,
    reason: jupiter.reason && clean.text(jupiter.reason),
    failedAttempts: jupiter.failedAttempts?.map(clean.error),
    properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
    entries: jupiter.entries?.map(({ key, value }) => ({
      key: cleanKey(key, clean),
      value: cleanValue(key, value, clean),
    })),
    attachments: jupiter.attachments?.map(clean.attachment),
  };
}

/** Why the file itself failed. */
function errorOf(file: TestResult): string | undefined {
  const { testExecError: failure, failureMessage } = file;
  if (!failure) return undefined;
  if (!failure.stack?.includes(failure.message)) return failureMessage ?? failure.message;
  return notesOf(file)?.fileError ?? withCauses(failure.stack, failure);
}

/** One file as both reports hold it: no deselected tests, no secrets, and no path of this machine's project. */
export function reportFile(
  { result, project, redact }: RanFile,
  runRoot: string,
  metadata?: MetadataMapper,
): ReportFile {
  const path = projectPath(runRoot, result.testFilePath);
  const clean = cleanersFor(redact, runRoot);
  const seen = new Map<string, number>();
  const tests: ReportTest[] = [];
  for (const [position, assertion] of result.testResults.entries()) {
    // Counted after redaction, which can make two titles equal.
    const titles = titlesOf(assertion).map(redact);
    const key = titles.join('\0');
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    const jupiter = jupiterResultOf(result, position);
    if (jupiter.outcome === 'deselected') continue;
    const mapped = mappedProperties(metadata?.({ ...assertion, jupiter, filePath: path }));
    const errors = notesOf(result)?.fullErrors[position] ?? assertion.failureMessages;
    tests.push({
      titles,
      duration: assertion.duration ?? 0,
      ...cleanResult(jupiter, mapped, clean),
      errors: errors.length > 0 ? errors.map(clean.error) : undefined,
      occurrence: occurrence > 1 ? occurrence : undefined,
    });
  }
  const error = errorOf(result);
  const duration = Math.max(0, result.perfStats.end - result.perfStats.start);
  return { path, project, duration, error: error === undefined ? undefined : clean.error(error).trim(), tests };
}
