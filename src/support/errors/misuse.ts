import { lazy } from '../loading/lazy';
import { dropOwnFrames, errorWithFrames, isError, userFrames, withCausesOf } from './stack';

export const prettyFormat = lazy((): typeof import('pretty-format') => require('pretty-format'));

/** An error about how the API was called, whose top frame is the caller's line. */
export function misuse(message: string): Error {
  return dropOwnFrames(new Error(message));
}

/** Says what was going on when `cause` was thrown, and keeps its place in the user's code. */
export function explain(what: string, cause: unknown): Error {
  if (!isError(cause)) return errorWithFrames(`${what}: it threw ${showThrown(cause)}`, []);
  const error = errorWithFrames(`${what}: ${cause.message}`, userFrames(cause));
  return withCausesOf(cause, error);
}

/** Names a value's kind alone, for values that may have come from the environment. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof (value as PromiseLike<unknown>).then === 'function') return 'a promise';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** A short form of a value for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value);
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  return kindOf(value);
}

/** What a test threw, returned or gave to `done`, as Jest shows it. */
export function showThrown(value: unknown): string {
  try {
    return prettyFormat().format(value, { maxDepth: 3 });
  } catch {
    return `an unprintable ${typeof value}`;
  }
}

export function messageOf(thrown: unknown): string {
  return isError(thrown) ? thrown.message : showThrown(thrown);
}

/** A problem with settings or the command line: a stack trace would only hide the message. */
export function stopError(message: string): Error {
  const error = new Error(`jest-jupiter: ${message}`);
  error.stack = error.message;
  return error;
}
