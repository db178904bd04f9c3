import type { Extension } from '../../api/annotations/types';
import { contextOf } from '../context/context';
import { misuse } from '../../support/errors/misuse';
import { extensionsWith } from '../state/applied';
import { call, type Stage, type Step } from './execution';

type Around = 'aroundTest' | 'aroundHook';

/** Errors in an interceptor's own conduct, which no handler may swallow and no test may expect. */
const misconduct = new WeakSet<object>();

export function isMisconduct(error: unknown): boolean {
  return misconduct.has(error as object);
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

async function intercept(stage: Stage, extension: Extension, member: Around, step: Step): Promise<void> {
  const what = `${member} of ${extension.name}`;
  const complain = (problem: string): Error => {
    const error = misuse(`${what} ${problem}. Call proceed exactly once, and await it.`);
    misconduct.add(error);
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
    await call(stage, what, () => extension[member]?.(proceed, contextOf(stage.node)), step.timeout + stage.timeout);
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
export async function runStep(stage: Stage, kind: 'Test' | 'Hook', step: Step): Promise<void> {
  const around = `around${kind}` as const;
  const handle = `handle${kind}Error` as const;
  const outermost = extensionsWith(stage.node, around).reduceRight<Step>(
    (inner, extension) => ({
      timeout: inner.timeout + stage.timeout,
      run: (): Promise<void> => intercept(stage, extension, around, inner),
    }),
    step,
  );
  let outcome = outermost.run();
  for (const handler of extensionsWith(stage.node, handle).reverse()) {
    outcome = outcome.catch(async (error: unknown) => {
      if (isMisconduct(error)) throw error;
      await call(stage, `${handle} of ${handler.name}`, () => handler[handle](error, contextOf(stage.node)));
    });
  }
  return outcome;
}
