/*
 * jest-runner hands out files in a fixed order. But it waits for the listeners to `test-file-start`, and only then reads
 * that file's path. So it is given placeholders, and each is filled in as a worker becomes free.
 */
import type { Test, TestContext } from '@jest/test-result';
import { merged } from '../../../engine/locks/claims';
import { andThen, type Awaitable } from '../../../support/async/awaitable';
import { FileQueue, type Job, type LockHint } from './file-queue';
import { digestOf, type History } from './history';
import { LocksInText } from './locks-in-text';

interface FileJob extends Job {
  readonly test: Test;
}

function jobsOf(tests: readonly Test[], history: History): FileJob[] {
  const texts = new Map<TestContext, LocksInText>();
  const written = (test: Test): LockHint[] => {
    if (!texts.has(test.context)) texts.set(test.context, new LocksInText(test.context));
    return merged(texts.get(test.context)?.of(test) ?? []).map((hint) => ({ ...hint, name: digestOf(hint.name) }));
  };
  const durationOf = (test: Test): number | undefined => history.of(test)?.duration ?? test.duration;
  const known = tests.flatMap((test) => durationOf(test) ?? []).sort((a, b) => a - b);
  const median = known[known.length >> 1] ?? 1;
  return tests.map((test) => ({
    test,
    duration: durationOf(test) ?? median,
    locks: history.of(test)?.locks ?? written(test),
  }));
}

export class Dispatcher {
  /** At first each is a copy of one file, from which jest-runner learns of every project. */
  readonly placeholders: Test[];
  private readonly queue: FileQueue<FileJob>;
  /** Each listener to an event must get the same one. */
  private readonly translated = new WeakMap<unknown[], Awaitable<unknown[] | undefined>>();
  private readonly running = new Map<unknown, FileJob>();
  private readonly waiting: (() => void)[] = [];

  /** `undefined` where Jest's own order should stay, since no file has a lock, or the files run all at once or one by one. */
  static of(tests: readonly Test[], workers: number, history: History): Dispatcher | undefined {
    const jobs = workers > 1 && tests.length > workers ? jobsOf(tests, history) : [];
    return jobs.some(({ locks }) => locks.length > 0) ? new Dispatcher(jobs, workers) : undefined;
  }

  private constructor(
    jobs: readonly FileJob[],
    private readonly workers: number,
  ) {
    this.queue = new FileQueue(jobs);
    this.placeholders = jobs.map(({ test }) => ({ ...test }));
  }

  /** Hands one of jest-runner's events on to a listener, with the real file in the place of its placeholder. */
  pass(name: string, event: unknown[], listener: (event: unknown[]) => unknown): unknown {
    if (!this.translated.has(event))
      this.translated.set(event, name === 'test-file-start' ? this.fill(event) : this.finish(event));
    return andThen(this.translated.get(event), (real) => real && listener(real));
  }

  /** An interrupted run also fails the placeholders that never started, which stand for no file. */
  private finish([placeholder, result]: unknown[]): unknown[] | undefined {
    const job = this.running.get(placeholder);
    if (!job) return undefined;
    this.running.delete(placeholder);
    this.queue.finish(job);
    this.waiting.shift()?.();
    return [job.test, result];
  }

  private fill([placeholder]: unknown[]): Promise<unknown[]> {
    return new Promise((resolve) => {
      const take = (): void => {
        const job = this.queue.take() as FileJob;
        this.running.set(placeholder, job);
        Object.assign(placeholder as Test, job.test);
        resolve([job.test]);
      };
      // jest-runner starts a file just before it says which one has ended, and so which locks are free.
      if (this.running.size < this.workers) take();
      else this.waiting.push(take);
    });
  }
}
