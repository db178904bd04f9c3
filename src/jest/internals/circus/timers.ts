/*
 * Circus keeps the time limit of a plain test or hook, with the `setTimeout` that it finds in the sandbox as it loads.
 * We lend it one that goes by the test's deadline. So a wait for a fixture does not count, and nothing else changes.
 */
import type { AnyFunction } from '../../../api/test-file/runner';
import { Deadline, realTime } from '../../../support/async/deadline';
import type { CircusTest } from './shapes';
import { beforeEachCall } from './tests';

type Timers = Record<'setTimeout' | 'clearTimeout', AnyFunction>;

/** Set-up code may keep the lent function too. Circus's own callback is known by the helper that words its error. */
function isTimeLimit(callback: unknown): callback is () => void {
  return typeof callback === 'function' && Function.prototype.toString.call(callback).includes('TimeoutMessage');
}

export class CircusTimers {
  /** Whether circus has set a time limit through us. */
  areInUse = false;
  private readonly originals = new Map<AnyFunction, AnyFunction>();
  /** By circus's timer: cancels the time that it was still owed when it fired. */
  private readonly extensions = new Map<unknown, () => void>();
  private calling: CircusTest | undefined;

  /** `deadlineOf` gets a concurrent test, or nothing for the one test or hook that is running in sequence. */
  constructor(
    private readonly sandbox: Timers,
    private readonly deadlineOf: (test: CircusTest | undefined) => Deadline | undefined,
  ) {}

  /** Call it before circus loads, and again after code that may have replaced the timers. */
  lend(): void {
    this.wrap('setTimeout', (original, self, args: unknown[]) => {
      const [expire, ms] = args;
      if (!isTimeLimit(expire)) return Reflect.apply(original, self, args);
      const [start, test] = [realTime(), this.calling];
      [this.areInUse, this.calling] = [true, undefined];
      const fire = (): void =>
        void this.extensions.set(timer, (this.deadlineOf(test) ?? new Deadline()).extend(start, Number(ms), expire));
      const timer: unknown = Reflect.apply(original, self, [fire, ms]);
      return timer;
    });
    this.wrap('clearTimeout', (original, self, args: unknown[]) => {
      this.extensions.get(args[0])?.();
      return Reflect.apply(original, self, args);
    });
  }

  /** Call it once circus has loaded, before any test code runs. */
  takeBack(): void {
    for (const name of ['setTimeout', 'clearTimeout'] as const) {
      const original = this.originals.get(this.sandbox[name]);
      if (original) this.sandbox[name] = original;
    }
  }

  /** Circus sets a test's timer just after it reads `fn`. Nothing else tells the timers of concurrent tests apart. */
  bodyStarts(test: CircusTest): void {
    this.calling = undefined;
    if (test.concurrent) beforeEachCall(test, () => (this.calling = test));
  }

  private wrap(name: keyof Timers, apply: ProxyHandler<AnyFunction>['apply']): void {
    const original = this.sandbox[name];
    if (typeof original !== 'function' || this.originals.has(original)) return;
    this.sandbox[name] = new Proxy(original, { apply });
    this.originals.set(this.sandbox[name], original);
  }
}
