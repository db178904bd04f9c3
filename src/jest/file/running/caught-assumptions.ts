import type { TestFile } from '../../../api/test-file/test-file';
import { endingOf } from '../../../engine/results/ending';
import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import { abortOf, wasHandled } from '../../../support/errors/abort';
import { placesOf } from '../../../support/errors/stack';
import { unmocked } from '../../../support/loading/unmocked';

export interface FailedAssumption {
  readonly error: Error;
  /** Missing in a source, a `beforeAll` or `afterAll` hook, or as the file loads. */
  readonly attempt: AttemptRecord | undefined;
}

function wasCaught({ error, attempt }: FailedAssumption): boolean {
  if (!attempt) return !wasHandled(error);
  return attempt === currentAttempt(attempt.plan) && endingOf(attempt)?.outcome === 'passed';
}

/** An assumption skips its test by throwing, so `toThrow` or a `catch` can stop it. The summary must then say so. */
export function warnOfCaughtAssumptions(failed: readonly FailedAssumption[], file: TestFile): void {
  for (const { error, attempt } of failed.filter(wasCaught)) {
    const place = attempt ? undefined : unmocked(() => placesOf(error)).find((each) => each.file === file.path);
    const where = attempt
      ? `"${attempt.plan.fullName}" passed`
      : `the file went on${place ? ` past line ${place.line}` : ''}`;
    file.warn(
      `${where} although an assumption failed: ${abortOf(error)?.reason}. ` +
        'Something caught its error. Make the assumption outside toThrow, rejects and try.',
    );
  }
}
