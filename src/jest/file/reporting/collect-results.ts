import { endingOf } from '../../../engine/results/ending';
import { resultOf } from '../../../engine/results/result';
import type { JupiterResult } from '../../../engine/results/types';
import { isAnnotated } from '../../../engine/state/applied';
import type { Attempt } from '../../../engine/state/attempt';
import type { Declared } from '../../../engine/state/declared';
import type { Aliases } from '../../../settings/condition-patterns';
import { messageOf } from '../../../support/errors/misuse';
import { locationOf } from '../circus/declaration-error';
import type { CircusTest } from '../circus/shapes';
import type { JestFile } from '../jest-file';

/** What we have to add to one of Jest's results. */
export interface Collected {
  /** Empty unless the test has a reason for a skip, or failed before it ran. */
  readonly fullName: string;
  readonly result: JupiterResult;
  readonly aliases: Aliases | undefined;
  /** Whether an annotation, an assumption or one of our filters had a say. */
  readonly usesJupiter: boolean;
}

type FinishedTest = readonly [test: CircusTest, lastAttempt: Attempt];

/** One for each of Jest's results, in the same order. A plain test that simply passed or failed needs none. */
export function collectResults(tests: readonly FinishedTest[], jest: JestFile): (Collected | undefined)[] {
  // The cases of one test share a place, and reading a stack is slow.
  const locations = new Map<Declared | undefined, JupiterResult['location']>();
  return tests.map(([test, attempt]) => {
    const { plan } = attempt;
    const result = resultOf(attempt);
    const { reason, error, byJest, aliases } = endingOf(attempt) ?? {};
    const hasVerdict = reason !== undefined || error !== undefined;
    // Under `jest-jupiter plan`, Jest holds no errors, so this is the only way to say why a test would fail.
    if (jest.planOnly && result.outcome === 'failed') result.reason = messageOf(error);
    if (result.flaky || (hasVerdict && result.outcome !== 'deselected')) {
      const written = plan.declared.data ? plan.declared.parent : plan.declared;
      if (!locations.has(written)) locations.set(written, locationOf(test.asyncError, jest.runRoot));
      const location = locations.get(written);
      result.location = location && { ...location };
    }
    const usesJupiter = isAnnotated(plan) || (hasVerdict && !byJest) || !!(result.entries ?? result.attachments);
    if (!usesJupiter && !hasVerdict && !result.failedAttempts) return undefined;
    return { fullName: hasVerdict ? plan.fullName : '', result, aliases, usesJupiter };
  });
}
