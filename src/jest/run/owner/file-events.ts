import type { Test, TestResult } from '@jest/test-result';
import { asFileFailure, failResult, throwOrPrint } from './closing-failures';
import type { Run } from './run';
import type { Listener, Watcher } from './runner-shapes';

export const RESULTS: readonly string[] = ['test-file-success', 'test-file-failure'];

/** In the order of the callbacks that an older kind of runner gets. */
export const FILE_EVENTS: readonly string[] = ['test-file-start', ...RESULTS];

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
  private reachedBail: unknown[] | undefined;
  private lastResult: Promise<void> | undefined;

  /** `filesLeft` is `Infinity` for a project's own runner, which may leave files out or run them twice. */
  constructor(
    private readonly run: Run,
    private readonly watcher: Watcher,
    private filesLeft: number,
  ) {}

  pass(name: string, event: unknown[], listener: Listener): unknown {
    const call = (): unknown => {
      const answer = listener(event);
      if (event === this.reachedBail) this.run.bail.noteResultPassedOn(answer);
      return answer;
    };
    const prepared = this.prepare(name, event);
    return prepared ? prepared.then(call) : call();
  }

  private prepare(name: string, event: unknown[]): Promise<void> | undefined {
    if (!this.prepared.has(event)) {
      this.prepared.set(event, name === 'test-file-start' ? this.starts(event[0] as Test) : this.ends(name, event));
    }
    return this.prepared.get(event);
  }

  private starts(test: Test): Promise<void> | undefined {
    const { run, watcher } = this;
    const wait = run.holdIfEnding(watcher)?.then(() => run.startFile(test)) ?? run.startFile(test);
    return wait?.then(() => run.holdIfEnding(watcher));
  }

  /** One result at a time: a second could otherwise reach Jest, and have it bail, while the first is closing. */
  private ends(name: string, event: unknown[]): Promise<void> | undefined {
    this.run.endFile(event[0] as Test);
    const isLast = (this.filesLeft -= 1) === 0;
    if (!this.run.isShared) return void this.count(name, event);
    const earlier = Promise.resolve(this.lastResult);
    const unheld = earlier.then(() => this.run.holdIfEnding(this.watcher));
    return (this.lastResult = unheld.then(() => this.closeBefore(name, event, isLast)));
  }

  private count(name: string, event: unknown[]): void {
    const result = event[1] as TestResult;
    if (name !== 'test-file-success' || isReplaced(name, result)) return;
    if (this.run.bail.count(result.numFailingTests)) this.reachedBail = event;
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
