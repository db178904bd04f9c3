/* The time limits of tests, hooks, fixtures, conditions and sources. */
import { hrtime } from 'node:process';
import { clearTimeout, setTimeout } from '../loading/unmocked';
import { lazy } from '../loading/lazy';
import { type Awaitable, isThenable } from './awaitable';

/** The longest delay that `setTimeout` accepts. */
export const NO_TIMEOUT = 2 ** 31 - 1;

const { bigint: nanoseconds } = hrtime;

/** Milliseconds since some fixed moment, whatever a test has done to the time. */
export function realTime(): number {
  return Number(nanoseconds()) / 1e6;
}

const inspector = lazy((): typeof import('node:inspector') => require('node:inspector'));

/** Node tells whether it is listening for a debugger, and not whether one has attached. */
export function isDebugging(): boolean {
  return process.features.inspector && inspector().url() !== undefined;
}

/** For a limit of ours that is kept by another timer than a `Deadline`. */
export function unlessDebugging<Limit extends number | undefined>(ms: Limit): Limit | number {
  return ms !== undefined && isDebugging() ? NO_TIMEOUT : ms;
}

/** Or a test that hangs under a forgotten `--inspect` would do so without a word. */
const sayLimitIgnored = lazy(() =>
  process.stderr.write('jest-jupiter: a time limit has passed, and is ignored while Node listens for a debugger.\n'),
);

/** The time limits of one test, block or fixture. They are paused during a wait that is not its own time, as for a lock. */
export class Deadline {
  private waits = 0;
  private readonly pauses: { readonly from: number; to?: number }[] = [];
  private readonly followers: Deadline[] = [];

  /** For how many milliseconds it has been paused since a `realTime`. */
  pausedSince(start: number): number {
    return this.pauses.reduce((sum, { from, to = realTime() }) => sum + Math.max(0, to - Math.max(from, start)), 0);
  }

  elapsedSince(start: number): number {
    return realTime() - start - this.pausedSince(start);
  }

  pauseFor<T>(work: PromiseLike<T>): Promise<T> {
    this.countWait(1);
    return Promise.resolve(work).finally(() => this.countWait(-1));
  }

  /** Pauses whenever `other` does, until `work` has settled. */
  pauseWith<T>(other: Deadline, work: PromiseLike<T>): Promise<T> {
    other.followers.push(this);
    if (other.waits > 0) this.countWait(1);
    return Promise.resolve(work).finally(() => {
      other.followers.splice(other.followers.indexOf(this), 1);
      if (other.waits > 0) this.countWait(-1);
    });
  }

  /** Rejects with `late()` when `work` has not settled in `ms`. A synchronous result costs no timer. */
  limit<T>(work: Awaitable<T>, ms: number, late: () => Error): Awaitable<T> {
    if (!isThenable(work)) return work;
    let cancel: () => void;
    return new Promise<T>((resolve, reject) => {
      const expire = (): void => {
        if (!isDebugging()) return reject(late());
        sayLimitIgnored();
        cancel = this.after(ms, expire);
      };
      cancel = this.after(ms, expire);
      work.then(resolve, reject);
    }).finally(() => cancel());
  }

  /** Calls `expire` once `ms` have passed outside pauses. Returns the function that cancels that. */
  private after(ms: number, expire: () => void): () => void {
    const start = realTime();
    const timer = setTimeout(() => (cancel = this.extend(start, ms, expire)), Math.min(ms, NO_TIMEOUT));
    let cancel = (): void => clearTimeout(timer);
    return () => cancel();
  }

  /** For a timer of `ms` that was set at `start` and has just fired: calls `expire` now, or after the time that is owed. */
  extend(start: number, ms: number, expire: () => void): () => void {
    // A timer fires late, and a deadline that was paused all the while must not gain that time.
    const owed = Math.min(this.pausedSince(start), ms);
    if (owed > 0) return this.after(owed, expire);
    expire();
    return () => undefined;
  }

  private countWait(change: 1 | -1): void {
    const wasPaused = this.waits > 0;
    this.waits += change;
    if (wasPaused === this.waits > 0) return;
    const last = this.pauses.at(-1);
    if (wasPaused && last) last.to = realTime();
    else this.pauses.push({ from: realTime() });
    for (const follower of this.followers) follower.countWait(change);
  }
}

/** A time limit that nothing pauses. */
export function withTimeout<T>(work: Awaitable<T>, ms: number, late: () => Error): Awaitable<T> {
  return new Deadline().limit(work, ms, late);
}

/** Waits for `work` to settle, but for `ms` at most. Says whether it did. */
export function settlesWithin(work: Promise<unknown>, ms: number): Promise<boolean> {
  const settled = Promise.allSettled([work]).then(() => true);
  return Promise.resolve(withTimeout(settled, ms, () => new Error())).catch(() => false);
}

/** Waits in real time, whatever a test has done to the timers. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.min(ms, NO_TIMEOUT)));
}
