import { stopError } from '../../../support/errors/stop';
import type { CircusState } from '../circus/shapes';
import type { FileListener } from '../listener';

/** Our reporter fails the run under `failOnFlaky`. Where it hears of no results, the file fails instead. */
export function failIfFlaky(listener: FileListener, { unhandledErrors }: CircusState): void {
  const flaky = listener.tests().filter((_, position) => listener.outcome?.tests[position]?.result.flaky);
  if (flaky.length === 0) return;
  const names = flaky.map(({ name }) => `"${name}"`).join(', ');
  unhandledErrors.push(stopError(`This file fails under failOnFlaky: ${names} passed only after a retry.`));
}
