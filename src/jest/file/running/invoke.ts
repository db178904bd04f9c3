import { types } from 'node:util';
import type { AnyFunction } from '../../../api/test-file/runner';
import type { AttemptRecord } from '../../../engine/state/attempt-record';
import { isThenable } from '../../../support/async/awaitable';
import { misuse, showThrown } from '../../../support/errors/misuse';
import { errorWithFrames, isError } from '../../../support/errors/stack';
import { declarationFrames } from '../../internals/circus/declaration-error';
import type { CircusHook } from '../../internals/circus/shapes';
import { runGenerator } from '../../internals/packages';
import type { JestFile } from '../jest-file';

/** One call of a test's function or a hook. */
export interface Call {
  readonly kind: 'test' | 'hook';
  readonly fn: AnyFunction;
  /** The `this` that a test shares with its hooks. */
  readonly self: object;
  readonly args: readonly unknown[];
  readonly takesDone: boolean;
  readonly timeout: number;
  readonly declarationError: Error;
}

export function hookCall(hook: CircusHook, self: object, { circus }: JestFile): Call {
  const { fn, asyncError: declarationError } = hook;
  const timeout = hook.timeout || circus.state.testTimeout;
  return { kind: 'hook', fn, self, args: [], takesDone: fn.length > 0, timeout, declarationError };
}

/** Fills a short row with `undefined`. */
export function padded(args: readonly unknown[], argumentCount: number): unknown[] {
  return Array.from({ length: argumentCount }, (_, position) => args[position]);
}

/** The messages are Jest's, so that a test fails in the same words with annotations as without. */
function untilDone({ fn, self, args, declarationError }: Call): Promise<void> {
  return new Promise((resolve, reject) => {
    let calls = 0;
    const done = (reason?: unknown): void => {
      const failure = reason && !isError(reason) ? misuse(`Failed: ${showThrown(reason)}`) : reason;
      if ((calls += 1) > 1) {
        const why = reason ? ` Reason: ${showThrown(reason)}` : '';
        const error = misuse(`Expected done to be called once, but it was called multiple times.${why}`);
        reject(error);
        throw error;
      }
      // Deferred, so that what the function goes on to return or throw is seen first.
      queueMicrotask(() => (failure ? reject(failure) : resolve()));
    };
    const returned = fn.call(self, ...args, done);
    if (returned === undefined) return;
    if (isThenable(returned)) returned.then(undefined, () => undefined);
    const problem = "Test functions cannot both take a 'done' callback and return something.";
    const fix = "Either use a 'done' callback, or return a promise.";
    const message = `${problem} ${fix}\nReturned value: ${showThrown(returned)}`;
    reject(errorWithFrames(message, declarationFrames(declarationError)));
  });
}

async function untilSettled(call: Call): Promise<void> {
  const { fn, self, args, kind } = call;
  if (call.takesDone) return untilDone(call);
  const returned = fn.call(self, ...args);
  if (types.isGeneratorObject(returned)) await runGenerator(returned, self);
  else if (isThenable(returned)) await returned;
  else if (kind === 'test' && returned !== undefined) {
    throw new Error(`test functions can only return Promise or undefined.\nReturned value: ${showThrown(returned)}`);
  }
}

/** Calls a function by circus's rules for `done`, generators, return values and time. */
export async function invoke(call: Call, attempt: AttemptRecord, file: JestFile): Promise<void> {
  const { kind, takesDone, timeout, declarationError } = call;
  const waiting = takesDone ? ' while waiting for `done()` to be called' : '';
  const message = `Exceeded timeout of ${timeout} ms for a ${kind}${waiting}.\nIf it needs longer, give it a timeout.`;
  file.circus.enterTestCode();
  await attempt.limit(untilSettled(call), timeout, () => errorWithFrames(message, declarationFrames(declarationError)));
}
