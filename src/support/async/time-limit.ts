import { clearTimeout, setTimeout } from '../loading/unmocked';
import { type Awaitable, isThenable } from './awaitable';

/** The longest delay that `setTimeout` accepts. */
export const NO_TIME_LIMIT = 2 ** 31 - 1;

/**
 * Rejects with `late()` when `work` has not settled in `ms`. Synchronous results cost no timer.
 * The limit is extended by as much as `stoppedTime` grows meanwhile.
 */
export function withinTime<T>(
  work: Awaitable<T>,
  ms: number,
  late: () => Error,
  stoppedTime: () => number = (): number => 0,
): Awaitable<T> {
  if (!isThenable(work)) return work;
  let timer: NodeJS.Timeout | undefined;
  return new Promise<T>((resolve, reject) => {
    const wait = (left: number): void => {
      const before = stoppedTime();
      const check = (): void => {
        const owed = stoppedTime() - before;
        // A timer fires late, and a clock that stood still all the while must not gain that time.
        if (owed > 0) wait(Math.min(owed, left));
        else reject(late());
      };
      timer = setTimeout(check, Math.min(left, NO_TIME_LIMIT));
    };
    wait(ms);
    work.then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}

/** Waits for `work` to settle, but for `ms` at most. Says whether it did. */
export function settlesWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  const settled = Promise.allSettled([work]).then(() => true);
  return Promise.resolve(withinTime(settled, ms, () => new Error())).catch(() => false);
}

/** Waits in real time, whatever a test has done to the timers. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.min(ms, NO_TIME_LIMIT)));
}
