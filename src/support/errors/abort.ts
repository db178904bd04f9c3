import { dropOwnFrames } from './stack';

const ABORT = Symbol.for('jest-jupiter.abort');

/** Why a test did not run, or did not finish. */
export interface Skip {
  readonly reason: string;
  /** The name that `deactivate`, `failOnSkip` and `audit --allow` match. */
  condition: string;
}

export const ASSUMPTION = 'assumption';

/** The error that a failed assumption throws. */
export function abortError(reason: string, ErrorClass: ErrorConstructor): Error {
  const error = dropOwnFrames(new ErrorClass(`Assumption failed: ${reason}`));
  return Object.defineProperty(error, ABORT, { value: { reason, condition: ASSUMPTION } satisfies Skip });
}

/** What an abort error says; `undefined` for anything else that was thrown. */
export function abortOf(thrown: unknown): Skip | undefined {
  // Not a plain read: a deep mock has every property.
  return Object.getOwnPropertyDescriptor(Object(thrown), ABORT)?.value as Skip | undefined;
}

const HANDLED = Symbol.for('jest-jupiter.handled');

/** Like `abortOf`, and notes that the error got through to the code that acts on it. */
export function markAbortHandled(thrown: unknown): Skip | undefined {
  const abort = abortOf(thrown);
  if (abort) Reflect.defineProperty(thrown as Error, HANDLED, { value: true });
  return abort;
}

export function wasHandled(error: Error): boolean {
  return HANDLED in error;
}
