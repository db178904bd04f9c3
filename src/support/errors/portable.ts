import { abortError, markAbortHandled } from './abort';
import { showThrown } from './misuse';
import { dropOwnFrames, isError } from './stack';

/** An error as plain data, which can go to another process and keeps no sandbox in memory. */
export interface PortableError {
  readonly message: string;
  readonly stack: string;
  /** Set when it is a failed assumption. */
  readonly abortReason?: string;
  readonly cause?: PortableError;
  readonly errors?: readonly PortableError[];
}

export function toPortable(thrown: unknown, outer: readonly unknown[] = []): PortableError {
  if (!isError(thrown)) {
    const message = typeof thrown === 'string' ? thrown : showThrown(thrown);
    return { message, stack: message };
  }
  const { message, stack = '', cause, errors } = dropOwnFrames(thrown) as Partial<AggregateError> & Error;
  const seen = [...outer, thrown];
  const isNew = (inner: unknown): boolean => inner !== undefined && !seen.includes(inner);
  const members: unknown[] = Array.isArray(errors) ? errors.filter((each) => isError(each) && isNew(each)) : [];
  return {
    message,
    stack,
    abortReason: markAbortHandled(thrown)?.reason,
    cause: isNew(cause) ? toPortable(cause, seen) : undefined,
    errors: members.length > 0 ? members.map((member) => toPortable(member, seen)) : undefined,
  };
}

export function fromPortable({ message, stack, abortReason, cause, errors }: PortableError): Error {
  const error = abortReason === undefined ? new Error(message) : abortError(abortReason, Error);
  return Object.assign(
    error,
    { stack },
    cause && { cause: fromPortable(cause) },
    errors && { errors: errors.map(fromPortable) },
  );
}
