import { abortOf } from '../../../support/errors/abort';
import { showThrown } from '../../../support/errors/misuse';
import {
  dropOwnFrames,
  errorWithFrames,
  framesOf,
  isError,
  splitStack,
  userFrames,
  withCausesOf,
} from '../../../support/errors/stack';
import { declarationFrames } from './declaration-error';
import type { CircusError, CircusTest } from './shapes';

export function thrownValueOf(entry: CircusError): unknown {
  return Array.isArray(entry) ? entry[0] : entry;
}

export function isAbort(entry: CircusError): boolean {
  return abortOf(thrownValueOf(entry)) !== undefined;
}

/** For the time limit of a test or hook, in Jest's words, and for that of an extension or fixture, in ours. */
export function isTimeout(error: unknown): boolean {
  return isError(error) && /^Exceeded timeout | timed out after \d+ ms\./.test(error.message);
}

/** Circus rejects with a string when its own limit for a test or hook is reached. */
export function isJestsTimeout(thrown: unknown): boolean {
  return typeof thrown === 'string' && thrown.startsWith('Exceeded timeout ');
}

export function isDoneTimeout(error: unknown): boolean {
  return isError(error) && /^Exceeded timeout .* while waiting for `done/.test(error.message);
}

/** As an async function does whose parameter was not meant to be `done`. */
export function tookDoneAndReturned({ message }: Error): boolean {
  return message.includes("cannot both take a 'done' callback and return something");
}

/** Circus also holds bare messages, and timeouts as strings. Those become errors with the declaration's frames. */
export function toError(entry: CircusError, declarationError?: Error): Error {
  const thrown = thrownValueOf(entry);
  if (isError(thrown)) return thrown;
  const { message } = Object(thrown) as { message?: unknown };
  if (typeof message === 'string') return errorWithFrames(message, []);
  return errorWithFrames(
    typeof thrown === 'string' ? thrown : `thrown: ${showThrown(thrown)}`,
    declarationError ? declarationFrames(declarationError) : [],
  );
}

function copyWith(error: Error, note: string, frames: readonly string[]): Error {
  const [header] = splitStack(error);
  const copy = withCausesOf(error, Object.assign(new Error(error.message + note), error));
  return Object.assign(copy, { message: error.message + note, stack: [header + note, ...frames].join('\n') });
}

/** An entry for circus. An error that never passed through the user's code gets the frames of the declaration. */
export function toCircusError(thrown: unknown, declarationError: Error): CircusError {
  // Only errors of our own realm: the user's stay the very objects that were thrown.
  const isPlaceless = thrown instanceof Error && !abortOf(thrown) && userFrames(thrown).length === 0;
  return [
    isPlaceless ? copyWith(thrown, '', declarationFrames(declarationError)) : dropOwnFrames(thrown),
    declarationError,
  ];
}

export function toCircusErrors(errors: readonly unknown[], { asyncError }: CircusTest): CircusError[] {
  return errors.map((error) => toCircusError(error, asyncError));
}

/** A copy, since one error object may fail many cases. */
export function withNote(entry: CircusError, declarationError: Error, note: string): CircusError {
  const error = toError(entry, declarationError);
  return copyWith(error, `\n\n${note}`, framesOf(error));
}
