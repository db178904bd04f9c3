/*
 * A test that has timed out goes on running beside the next one. So "the running test" is not the one that Jest has got
 * to, but the attempt that started the code that asks, which Node follows through promises, timers and callbacks.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Instance } from '../fixtures/instance';
import type { AttemptRecord, AttemptRequest } from '../state/attempt-record';

/** Before Node 24 this is a property of each promise, so its fields are private: a snapshot would print any other. */
class Origin {
  readonly #attempt: AttemptRecord | undefined;
  readonly #setUp: Instance<AttemptRequest> | undefined;

  /** `setUp` is for work that is meant to outlive the attempt, such as a server that the whole file uses. */
  constructor(attempt: AttemptRecord | undefined, setUp?: Instance<AttemptRequest>) {
    this.#attempt = attempt;
    this.#setUp = setUp;
  }

  attempt(): AttemptRecord | undefined {
    return this.#setUp && this.#attempt?.isOver ? undefined : this.#attempt;
  }

  setUp(): Instance<AttemptRequest> | undefined {
    return this.#setUp?.isFinished ? undefined : this.#setUp;
  }
}

const origins = new AsyncLocalStorage<Origin>();

/** The attempt at a test that the calling code belongs to, as far as Node can tell. */
export function runningAttempt(): AttemptRecord | undefined {
  return origins.getStore()?.attempt();
}

/** Runs `work`, and all that it starts, as part of an attempt. */
export function asPartOf<T>(attempt: AttemptRecord, work: () => T): T {
  return origins.run(new Origin(attempt), work);
}

/** Runs the `setup` of a suite or file fixture. What it starts belongs to the running attempt only until that is over. */
export function asSetUpOf<T>(instance: Instance<AttemptRequest>, work: () => T): T {
  return origins.run(new Origin(runningAttempt(), instance), work);
}

/** The unfinished instance whose `setup` the calling code belongs to, as far as Node can tell. */
export function runningSetUp(): Instance<AttemptRequest> | undefined {
  return origins.getStore()?.setUp();
}

/** Before Node 24, following work adds symbols to every promise, which older Jest compares and puts into snapshots. */
export function isAsyncContextInvisible(): boolean {
  const hasSymbolsAlready = Object.getOwnPropertySymbols(Promise.resolve()).length > 0;
  return hasSymbolsAlready || Number.parseInt(process.versions.node) >= 24;
}

/** Before Node 24, only the promises that are made after this call are followed. */
export function enableAsyncContext(): void {
  origins.run(new Origin(undefined), () => undefined);
}

/** Like `asPartOf`, for the rest of the calling async function, and so with no frame in its stack traces. */
export function continueAsPartOf(attempt: AttemptRecord): void {
  if (runningAttempt() !== attempt) origins.enterWith(new Origin(attempt));
}

/** Keeps those symbols, and their cost, from the files that come later. */
export function disableAsyncContext(): void {
  origins.disable();
}
