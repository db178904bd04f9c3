import { showThrown } from './misuse';
import { dropOwnFrames, isError } from './stack';

const ALREADY_SHOWN = /\n\n\[(?:cause|errors)\]: /;

export function innerErrors(thrown: unknown): [label: string, inner: unknown][] {
  if (!isError(thrown)) return [];
  const { cause, errors } = thrown as Partial<AggregateError>;
  // Other errors have a list of that name too, such as a validator's findings.
  const members: unknown[] = Array.isArray(errors) ? errors.filter(isError) : [];
  return [
    ...(cause === undefined ? [] : [['cause', cause] as [string, unknown]]),
    ...members.map((member): [string, unknown] => ['errors', member]),
  ];
}

function causesOf(thrown: unknown, seen: Set<unknown>): string {
  return innerErrors(thrown)
    .map(([label, inner]) => {
      if (!isError(inner)) return `\n\n[${label}]: ${typeof inner === 'string' ? inner : showThrown(inner)}`;
      if (seen.has(inner)) return `\n\n[${label}]: ${inner.message} (shown above)`;
      return `\n\n[${label}]: ${dropOwnFrames(inner).stack}${causesOf(inner, seen.add(inner))}`;
    })
    .join('');
}

/** Adds an error's `cause` and `errors` to its text, in the form that the latest Jest gives them. */
export function withCauses(text: string, ...thrown: unknown[]): string {
  return ALREADY_SHOWN.test(text) ? text : text + thrown.map((each) => causesOf(each, new Set([each]))).join('');
}
