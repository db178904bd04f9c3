/* The last word on a run that writes reports: as the process ends, its exit code and the reports are made to agree. */
import type { Config } from '@jest/types';
import { sayBeforeExit } from '../../../engine/results/say-now';
import { beforeTermination } from '../../../support/system/close-at-exit';
import { flagValue } from '../../../support/system/jest-flags';
import { hasJestFinished, unfinishedPhase } from '../../internals/phases';
import { reasonFrom } from './jest-reasons';

export interface GuardedRun {
  /** Brings the reports up to date, and says how they stand. */
  settle(): 'unfinished' | 'passed' | 'failed';
  /** What can be said of an exit with this code, in a run that is unfinished or has passed. */
  explainExit(code: number): string;
  /** Writes the reports again, with one more reason. */
  fail(reason: string): void;
}

interface Start {
  /** Jest 29 gives a sequencer none. */
  readonly globalConfig: Config.GlobalConfig | undefined;
  readonly isUnderJestsCommand: boolean;
}

class ExitGuard {
  private uncaught: string | undefined;
  private hasGivenReason = false;
  private stopListening: (() => void) | undefined;
  /** Whether the exit code speaks for the run. It does not in watch mode, or under another program's `runCLI`. */
  private readonly isCodeOfRun: boolean;
  private readonly mayFailWithZero: boolean;

  constructor(
    private readonly run: GuardedRun,
    { globalConfig, isUnderJestsCommand }: Start,
  ) {
    this.isCodeOfRun = isUnderJestsCommand && !globalConfig?.watch && !globalConfig?.watchAll;
    this.mayFailWithZero = Number(globalConfig?.testFailureExitCode ?? flagValue('testFailureExitCode')) === 0;
  }

  noteUncaught(error: unknown): void {
    // Another listener keeps the process alive.
    if (process.listenerCount('uncaughtException') > 0) return;
    this.uncaught = reasonFrom("Nothing caught an error in Jest's main process", error);
  }

  /** Not while tests run: with a listener, no signal could end a test that spins. The reports are red until then. */
  listenForSignals(): void {
    if (!this.isCodeOfRun) return;
    // A signal that comes during a synchronous teardown is delivered only if the event loop turns once more.
    process.once('beforeExit', () => setImmediate(() => undefined));
    this.stopListening ??= beforeTermination((signal) => {
      if (this.run.settle() === 'passed') this.fail(`The tests had finished, but Jest was then ended by ${signal}.`);
    });
  }

  standDown(): void {
    this.stopListening?.();
  }

  onExit(): void {
    const code = Number(process.exitCode ?? 0);
    const state = this.run.settle();
    // A globalTeardown that calls process.exit(0) is a common way to end a Jest that would hang.
    const phase = code === 0 && this.isCodeOfRun && state !== 'unfinished' ? undefined : unfinishedPhase();
    const uncaught = this.isCodeOfRun || state === 'unfinished' ? this.uncaught : undefined;
    const reason = uncaught ?? phase ?? (state === 'unfinished' ? this.run.explainExit(code) : undefined);
    if (reason) this.fail(reason);
    if (!this.isCodeOfRun) return;
    if (code !== 0 && state === 'passed') this.fail(this.run.explainExit(code));
    if (code !== 0 || state === 'passed' || this.mayFailWithZero || hasJestFinished()) return;
    sayBeforeExit('The run did not pass, so the exit code is 1, and not 0.');
    process.exitCode = 1;
  }

  private fail(reason: string): void {
    if (this.hasGivenReason) return;
    this.hasGivenReason = true;
    this.run.fail(reason);
  }
}

let current: ExitGuard | undefined;

/** Both first and last: Jest sets its code in a late listener, and an earlier one may end the process there and then. */
function listenForExit(): void {
  const [first, last] = [(): void => current?.onExit(), (): void => current?.onExit()];
  const goLast = (): void => void process.off('exit', last).on('exit', last);
  process.prependListener('exit', first).on('exit', last);
  process.on('newListener', (name, listener) => name === 'exit' && listener !== last && queueMicrotask(goLast));
  process.on('uncaughtExceptionMonitor', (error) => current?.noteUncaught(error));
}

/** Guards this run in the place of any earlier one. */
export function guardExit(run: GuardedRun, start: Start): void {
  if (current) current.standDown();
  else listenForExit();
  current = new ExitGuard(run, start);
}

/** For when the tests have finished. */
export function guardAgainstSignals(): void {
  current?.listenForSignals();
}
