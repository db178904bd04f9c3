import { ASSUMPTION, markAbortHandled } from '../../support/errors/abort';
import type { AttemptRecord } from '../state/attempt-record';

/** An attempt, with what is needed to call extensions and fixtures for it. */
export interface Execution {
  readonly attempt: AttemptRecord;
  /** Milliseconds that one callback may take. */
  readonly timeout: number;
  /** Tells the test runner that the user's code is about to run. */
  enterTestCode(): void;
}

/** A function of the user's: a test's body or a hook. */
export interface Step {
  readonly timeout: number;
  /** Rejects when the function fails or runs out of time. */
  run(): Promise<void>;
}

/** Runs one callback of an extension or fixture, which fails if it hangs. */
export async function callInTime<T>(
  execution: Execution,
  what: string,
  callback: () => T,
  ms: number = execution.timeout,
  fix = 'Check that it settles, or raise the limit with jest.setTimeout.',
): Promise<Awaited<T>> {
  execution.enterTestCode();
  const late = (): Error => new Error(`${what} timed out after ${ms} ms. ${fix}`);
  return (await execution.attempt.limit(callback(), ms, late)) as Awaited<T>;
}

/**
 * Adds what `work` throws to an attempt's errors, and says whether it got through. An assumption that fails in an
 * extension takes that extension's name as its condition.
 */
export async function recordErrors(
  attempt: Pick<AttemptRecord, 'addError'>,
  work: () => Promise<unknown>,
  extensionName?: string,
): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    const abort = markAbortHandled(error);
    if (extensionName !== undefined && abort?.condition === ASSUMPTION) abort.condition = extensionName;
    attempt.addError(error);
    return false;
  }
}
