import type { Test, TestResult } from '@jest/test-result';
import { asFileFailure, failResult, throwOrPrint } from './closing-failures';
import type { Run } from './run';
import type { Watcher } from './runner-shapes';

export const FILE_EVENTS: readonly string[] = ['test-file-start', 'test-file-success', 'test-file-failure'];

/** Whether Jest puts a failure of its own making in the place of this result. */
function isReplaced(name: string, result: unknown): boolean {
  return (
    name === 'test-file-success' && ((result as TestResult).leaks || (result as TestResult).testResults.length === 0)
  );
}

/** What has to happen before Jest hears that a file starts or has ended. jest-runner waits for it. */
export class FileEvents {
  /** Each listener to an event waits for the same work. */
  private readonly prepared = new WeakMap<unknown[], Promise<void> | undefined>();
  private lastResult: Promise<void> | undefined;

  /** `filesLeft` is `Infinity` for a project's own runner, which may leave files out or run them twice. */
  constructor(
    private readonly run: Run,
    private readonly watcher: Watcher,
    private filesLeft: number,
  ) {}

  prepare(name: string, event: unknown[]): Promise<void> | undefined {
    if (!this.prepared.has(event)) {
      this.prepared.set(event, name === 'test-file-start' ? this.starts(event[0] as Test) : this.ends(name, event));
    }
    return this.prepared.get(event);
  }

  /** Waits for ever, since the process is about to exit, or Jest to abandon the run. */
  private holdIfStopping(): Promise<never> | undefined {
    return this.run.isStopping && !this.watcher.isInterrupted() ? new Promise(() => undefined) : undefined;
  }

  private starts(test: Test): Promise<void> | undefined {
    return this.holdIfStopping() ?? this.run.startFile(test)?.then(() => this.holdIfStopping());
  }

  /** One result at a time: a second could otherwise reach Jest, and have it bail, while the first is closing. */
  private ends(name: string, event: unknown[]): Promise<void> | undefined {
    this.run.endFile(event[0] as Test);
    const isLast = (this.filesLeft -= 1) === 0;
    if (!this.run.isShared) return void this.count(name, event);
    const earlier = Promise.resolve(this.lastResult);
    return (this.lastResult = earlier.then(() => this.holdIfStopping() ?? this.closeBefore(name, event, isLast)));
  }

  private count(name: string, [, result]: unknown[]): void {
    if (name === 'test-file-success' && !isReplaced(name, result))
      this.run.countFailures((result as TestResult).numFailingTests);
  }

  private async closeBefore(name: string, event: unknown[], isLast: boolean): Promise<void> {
    // Jest drops the results of an interrupted run, and a failure to close would be lost with this one.
    if (this.watcher.isInterrupted()) return;
    this.count(name, event);
    const failures = await this.run.closeBeforeResult(isLast);
    if (failures.length === 0) return;
    // The run fails anyway.
    if (isReplaced(name, event[1])) throwOrPrint(failures, true);
    else if (name === 'test-file-success') failResult(event as [Test, TestResult], failures, this.run.ownedConfig);
    else event[1] = asFileFailure(failures, event[1] as TestResult['testExecError']);
  }
}
