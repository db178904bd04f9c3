import { stripVTControlCharacters } from 'node:util';
import { check, checkOptions, checkText, isRecord, isRegExp } from '../../support/errors/checks';
import { messageOf, misuse, show } from '../../support/errors/misuse';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, ErrorPattern, RunOptions } from '../annotations/types';

export type ExpectedFailure = NonNullable<RunOptions['expectedToFail']>;

interface ExpectedToFailOptions {
  /** A class, a part of the message, or a `RegExp` for it. Any other failure fails the test. Default: any will do. */
  error?: ErrorPattern;
}

function isErrorPattern(value: unknown): value is ErrorPattern {
  if (typeof value === 'function') return value.prototype !== undefined;
  return isRegExp(value) || (typeof value === 'string' && value !== '');
}

export function isExpectedFailure(value: unknown): value is ExpectedFailure {
  return typeof value === 'boolean' || typeof value === 'string' || (isRecord(value) && isErrorPattern(value['error']));
}

/** Node's own modules throw errors of another realm than the test's, which `instanceof TypeError` does not know. */
function isInstance(thrown: unknown, wanted: Exclude<ErrorPattern, string | RegExp>): boolean {
  if (thrown instanceof wanted) return true;
  const source = String(wanted);
  if (!source.includes('[native code]')) return false;
  for (let level: unknown = thrown; typeof level === 'object' && level; level = Object.getPrototypeOf(level)) {
    if (String(level.constructor) === source) return true;
  }
  return false;
}

/** Whether a test that is expected to fail may do so with this error. */
export function isAsExpected(expected: ExpectedFailure, thrown: unknown): boolean {
  if (typeof expected !== 'object') return expected !== false;
  const { error } = expected;
  if (typeof error === 'function') return isInstance(thrown, error);
  const message = stripVTControlCharacters(typeof thrown === 'string' ? thrown : messageOf(thrown));
  return typeof error === 'string' ? message.includes(error) : message.search(error) >= 0;
}

/** `This test is expected to fail with TypeError (the reason)`. */
export function describeExpected(expected: ExpectedFailure): string {
  const { reason, error } = typeof expected === 'object' ? expected : { reason: expected, error: undefined };
  const pattern = typeof error === 'function' ? error.name : typeof error === 'string' ? show(error) : String(error);
  return `This test is expected to fail${error ? ` with ${pattern}` : ''}${typeof reason === 'string' ? ` (${reason})` : ''}`;
}

/**
 * Passes when the test fails, and fails when it passes.
 * @example
 * when(enabledOnOs('windows'), expectedToFail('paths use backslashes', { error: /ENOENT/ }))
 */
export function expectedToFail(reason?: string, options: ExpectedToFailOptions = {}): Annotation {
  const name = 'expectedToFail';
  if (isRecord(reason)) throw misuse(`${name}: the reason goes first. Write ${name}('why', { error }).`);
  if (reason !== undefined) checkText(name, 'a reason', reason);
  checkOptions(name, options, ['error']);
  const { error } = options;
  // An import that is missing gives `undefined`, which must not widen the test to any failure.
  if ('error' in options) check(isErrorPattern(error), name, 'error to be a class, some text or a RegExp', error);
  const configured: RunOptions = { expectedToFail: error === undefined ? (reason ?? true) : { reason, error } };
  return builtIn({ name, configure: () => configured }, configured);
}
