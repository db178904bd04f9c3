/* The fields of a JSON report that an audit never reads, but the HTML page does. */
import { isRecord, isStringList } from '../../support/errors/checks';
import type { Report } from '../format';

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const number: Check = (value) => typeof value === 'number';

function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

function shaped(checks: Readonly<Record<string, Check>>): Check {
  const entries = Object.entries(checks);
  return (value) => isRecord(value) && entries.every(([key, check]) => check(value[key]));
}

function listOf(checks: Readonly<Record<string, Check>>): Check {
  const isItem = shaped(checks);
  return optional((value) => Array.isArray(value) && value.every(isItem));
}

const output = listOf({ stream: text, text, attempt: optional(number) });

const tests = listOf({
  duration: number,
  tags: isStringList,
  occurrence: optional(number),
  location: optional(shaped({ file: text, line: number })),
  errors: optional(isStringList),
  failedAttempts: optional(isStringList),
  properties: optional((value) => isRecord(value) && isStringList(Object.values(value))),
  entries: listOf({ key: text, value: text }),
  attachments: listOf({ name: text, base64: text }),
  locks: listOf({ name: text, mode: text }),
  lockWait: optional(number),
  sharedFixtures: listOf({ name: text, scope: text }),
  output,
});

const fixtures = listOf({ name: text, scope: text, setUps: number, duration: number });
const files = listOf({ duration: number, error: optional(text), output, fixtures, tests });

export const hasSoundDetails: (report: Report) => boolean = shaped({ startedAt: text, package: optional(text), files });
