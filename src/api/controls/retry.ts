import type { Awaitable } from '../../support/async/awaitable';
import { sleep } from '../../support/async/deadline';
import { checkFunction, checkOptions, checkWhole } from '../../support/errors/checks';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';

interface RetryOptions {
  /** Milliseconds to wait before each retry. Default: 0. */
  delay?: number;
  /** Retries only the errors for which this is true. Default: all. */
  when?(error: Error, context: Context): Awaitable<boolean>;
}

/**
 * Runs a failed test up to `times` more times, with its each-hooks and fresh fixtures.
 * A pass after a failure is reported as flaky. The nearest `retry` applies.
 */
export function retry(times: number, options: RetryOptions = {}): Annotation {
  checkWhole('retry', 'the number of retries', times, 0);
  checkOptions('retry', options, ['delay', 'when']);
  const { delay = 0, when = (): boolean => true } = options;
  checkWhole('retry', 'delay', delay, 0);
  checkFunction('retry', 'when to be a function of the error', when);
  const attributes = { times, delay };

  const shouldRetry = async (error: unknown, context: Context): Promise<boolean> => {
    if (context.findAnnotation(retry) !== attributes || context.attempt > times) return false;
    if (!(await when(error as Error, context))) return false;
    if (delay > 0) await sleep(delay);
    return true;
  };
  return builtIn({ name: 'retry', shouldRetry }, attributes);
}
