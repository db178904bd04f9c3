import type { Extension } from '../../api/annotations/types';
import { misuse } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { extensionsWith } from '../state/applied';
import { callInTime, type Execution, type Step } from './execution';

type Around = 'aroundTest' | 'aroundHook';

/** The errors for calling `proceed` twice or never. No handler may swallow them, and no test may expect them. */
const proceedMisuses = new WeakSet<object>();

export function isProceedMisuse(error: unknown): boolean {
  return proceedMisuses.has(error as object);
}

/** A promise that tells whether anyone waited for it. An error that nobody saw must not vanish. */
function watched(inner: Promise<void>, onSeen: () => void): Promise<void> {
  inner.catch(() => undefined);
  const seen = (): Promise<void> => {
    onSeen();
    return inner;
  };
  return {
    then: (fulfilled, rejected) => seen().then(fulfilled, rejected),
    catch: (rejected) => seen().catch(rejected),
    finally: (settled) => seen().finally(settled),
    [Symbol.toStringTag]: 'Promise',
  };
}

async function intercept(execution: Execution, extension: Extension, member: Around, step: Step): Promise<void> {
  const what = `${member} of ${extension.name}`;
  const complain = (problem: string): Error => {
    const error = misuse(`${what} ${problem}. Call proceed exactly once, and await it.`);
    proceedMisuses.add(error);
    return error;
  };
  const state: { inner?: Promise<void>; seen?: boolean; over?: boolean; twice?: Error } = {};
  const proceed = (): Promise<void> => {
    if (state.over) return new Promise(() => undefined);
    if (state.inner) return watched(Promise.reject((state.twice = complain('called proceed twice'))), () => undefined);
    state.inner = step.run();
    return watched(state.inner, () => (state.seen = true));
  };

  try {
    await callInTime(
      execution,
      what,
      () => extension[member]?.(proceed, contextOf(execution.attempt.plan)),
      step.timeout + execution.timeout,
    );
  } catch (error) {
    throw state.twice ?? error;
  } finally {
    state.over = true;
    // Clean-up must not start under a step that is still running.
    await state.inner?.catch(() => undefined);
  }
  if (state.twice) throw state.twice;
  if (!state.inner) throw complain('never called proceed');
  if (!state.seen) await state.inner;
}

/** Runs a step inside its interceptors, the first registered outermost, then offers its error to the handlers. */
export async function runStep(execution: Execution, kind: 'Test' | 'Hook', step: Step): Promise<void> {
  const around = `around${kind}` as const;
  const handle = `handle${kind}Error` as const;
  const outermost = extensionsWith(execution.attempt.plan, around).reduceRight<Step>(
    (inner, extension) => ({
      timeout: inner.timeout + execution.timeout,
      run: (): Promise<void> => intercept(execution, extension, around, inner),
    }),
    step,
  );
  let outcome = outermost.run();
  for (const handler of extensionsWith(execution.attempt.plan, handle).reverse()) {
    outcome = outcome.catch(async (error: unknown) => {
      if (isProceedMisuse(error)) throw error;
      await callInTime(execution, `${handle} of ${handler.name}`, () =>
        handler[handle](error, contextOf(execution.attempt.plan)),
      );
    });
  }
  return outcome;
}
