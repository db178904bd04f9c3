import { abortOf } from '../../../support/errors/abort';
import { withCauses } from '../../../support/errors/causes';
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
import { withoutColors } from '../../../support/text/lines';
import type { CircusError } from './shapes';
import { framesAt } from './declaration-error';

export function thrownIn(entry: CircusError): unknown {
  return Array.isArray(entry) ? entry[0] : entry;
}

export function isAbort(entry: CircusError): boolean {
  return abortOf(thrownIn(entry)) !== undefined;
}

export function isDoneTimeout(error: unknown): boolean {
  return isError(error) && /^Exceeded timeout .* while waiting for `done/.test(error.message);
}

/** An entry as an error: circus also holds bare messages, and timeouts as strings, which are placed at `site`. */
export function errorIn(entry: CircusError, site?: Error): Error {
  const thrown = thrownIn(entry);
  if (isError(thrown)) return thrown;
  const { message } = Object(thrown) as { message?: unknown };
  if (typeof message === 'string') return errorWithFrames(message, []);
  return errorWithFrames(
    typeof thrown === 'string' ? thrown : `thrown: ${showThrown(thrown)}`,
    site ? framesAt(site) : [],
  );
}

function copyWith(error: Error, note: string, frames: readonly string[]): Error {
  const [header] = splitStack(error);
  const copy = withCausesOf(error, Object.assign(new Error(error.message + note), error));
  return Object.assign(copy, { message: error.message + note, stack: [header + note, ...frames].join('\n') });
}

/** An entry for circus. An error that never passed through the user's code is shown at `site`. */
export function entryAt(thrown: unknown, site: Error): CircusError {
  // Only errors of our own realm: the user's stay the very objects that were thrown.
  const isPlaceless = thrown instanceof Error && !abortOf(thrown) && userFrames(thrown).length === 0;
  return [isPlaceless ? copyWith(thrown, '', framesAt(site)) : dropOwnFrames(thrown), site];
}

/** A copy, since one error object may fail many cases. */
export function withNote(entry: CircusError, site: Error, note: string): CircusError {
  const error = errorIn(entry, site);
  return copyWith(error, `\n\n${note}`, framesOf(error));
}

/** A message that was set after the error was made is not in its stack. */
function stackWithMessage({ message, stack = '' }: Error): string {
  return stack.includes(message) ? stack : `${message}\n${stack}`;
}

export function errorText(entries: readonly CircusError[], site: Error): string {
  const errors = entries.map((entry) => dropOwnFrames(errorIn(entry, site)));
  const text = errors.map((error) => withCauses(stackWithMessage(error), error)).join('\n\n');
  return withoutColors(text);
}
