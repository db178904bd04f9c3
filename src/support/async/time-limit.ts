import { clearTimeout, setTimeout } from '../loading/unmocked';
import { type Awaitable, isThenable } from './awaitable';

/** The longest delay that `setTimeout` accepts. */
export const NO_TIME_LIMIT = 2 ** 31 - 1;

/** Rejects with `late()` when `work` has not settled in `ms`. Synchronous results cost no timer. */
export function withinTime<T>(work: Awaitable<T>, ms: number, late: () => Error): Awaitable<T> {
  if (!isThenable(work)) return work;
  let timer: NodeJS.Timeout | undefined;
  return new Promise<T>((resolve, reject) => {
    timer = setTimeout(() => reject(late()), Math.min(ms, NO_TIME_LIMIT));
    work.then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}

/** Waits in real time, whatever a test has done to the timers. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.min(ms, NO_TIME_LIMIT)));
}
