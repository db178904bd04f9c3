import type { ConditionResult, Context } from '../../api/annotations/types';
import { andThen, type Awaitable, isThenable } from '../../support/async/awaitable';
import { markAbortHandled } from '../../support/errors/abort';
import { explain, kindOf } from '../../support/errors/misuse';
import type { With } from '../state/applied';
import { currentAttempt } from '../state/attempt-record';
import type { Plan } from '../state/plan';

/**
 * Runs the user's code while planning. Whatever goes wrong is an error that starts with `what`.
 * A synchronous answer makes no promise: under Jest 30, each promise costs more with every file that a worker has run.
 */
export function ask<T>(plan: Plan, what: string, question: () => unknown, read: (answer: unknown) => T): Awaitable<T> {
  const ms = plan.file.settings.conditionTimeout;
  const late = (): Error =>
    new Error(`it timed out after ${ms} ms. If it needs longer, raise the conditionTimeout setting.`);
  const fail = (error: unknown): never => {
    throw explain(
      `${what} ${markAbortHandled(error) ? 'must give an answer, and cannot use an assumption' : 'failed'}`,
      error,
    );
  };
  let answer: Awaitable<T>;
  try {
    const given = question();
    answer = isThenable(given) ? andThen(currentAttempt(plan).deadline.limit(given, ms, late), read) : read(given);
  } catch (error) {
    return fail(error);
  }
  return isThenable(answer) ? answer.then(undefined, fail) : answer;
}

function readResult(answer: unknown): ConditionResult {
  const { enabled, reason = '' } = Object(answer) as Partial<Record<keyof ConditionResult, unknown>>;
  if (typeof enabled === 'boolean' && typeof reason === 'string') return answer as ConditionResult;
  const got = enabled === undefined ? kindOf(answer) : `{ enabled: ${kindOf(enabled)}, reason: ${kindOf(reason)} }`;
  throw new Error(`it gave ${got}. Return { enabled: boolean, reason?: string }.`);
}

export function askCondition(plan: Plan, extension: With<'condition'>, context: Context): Awaitable<ConditionResult> {
  return ask(plan, `The condition ${extension.name}`, () => extension.condition(context), readResult);
}
