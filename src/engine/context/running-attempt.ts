/*
 * A test that has timed out goes on running beside the next one. So "the running test" is not the one that Jest has got
 * to, but the attempt that started the code that asks, which Node follows through promises, timers and callbacks.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { AttemptRecord } from '../state/attempt-record';

interface Origin {
  readonly attempt: AttemptRecord | undefined;
  /** Set for work that is meant to outlive the attempt, such as a server that the whole file uses. */
  readonly isShared?: boolean;
}

const origins = new AsyncLocalStorage<Origin>();

/** The attempt at a test that the calling code belongs to, as far as Node can tell. */
export function runningAttempt(): AttemptRecord | undefined {
  const { attempt, isShared } = origins.getStore() ?? {};
  return isShared && attempt?.isOver ? undefined : attempt;
}

/** Runs `work`, and all that it starts, as part of an attempt. */
export function asPartOf<T>(attempt: AttemptRecord, work: () => T): T {
  return origins.run({ attempt }, work);
}

/** Runs `work` so that what it starts belongs to the running attempt only until that is over. */
export function asSharedWork<T>(work: () => T): T {
  const attempt = runningAttempt();
  return attempt ? origins.run({ attempt, isShared: true }, work) : work();
}

/** Node 20 follows only the promises that are made after this call. */
export function startFollowingWork(): void {
  origins.run({ attempt: undefined }, () => undefined);
}

/** Like `asPartOf`, for the rest of the calling async function, and so with no frame in its stack traces. */
export function continueAsPartOf(attempt: AttemptRecord): void {
  if (runningAttempt() !== attempt) origins.enterWith({ attempt });
}

/** On Node 20, following work slows every promise, even those of the files that come later. */
export function stopFollowingWork(): void {
  origins.disable();
}
