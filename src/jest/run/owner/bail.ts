import { sayNow } from '../../../engine/results/say-now';
import { sleep } from '../../../support/async/deadline';

const GRACE = 1000;

/** Jest exits once its output has drained, which may be after its listener has returned. */
async function outliveExit(): Promise<void> {
  do await sleep(GRACE);
  while (process.stdout.writableLength + process.stderr.writableLength > 0);
}

/** Foresees `--bail`, by which Jest exits as it takes a result. A reporter that changes Jest's totals can prove it wrong. */
export class Bail {
  private failedTests = 0;
  private jestTakesResult: ((taking: unknown) => void) | undefined;
  private readonly resultTaken = new Promise((resolve) => (this.jestTakesResult = resolve));
  private provedWrong: Promise<void> | undefined;
  private isWrong = false;

  constructor(private readonly limit: number) {}

  get isReached(): boolean {
    return this.limit > 0 && this.failedTests >= this.limit;
  }

  /** Says whether these failures are the ones that reach the limit. */
  count(failedTests: number): boolean {
    const wasReached = this.isReached;
    this.failedTests += failedTests;
    return this.isReached && !wasReached;
  }

  /** `taking` is what Jest's listener returned for the result that reached the limit. */
  noteResultPassedOn(taking: unknown): void {
    this.jestTakesResult?.(Promise.allSettled([taking]));
  }

  /** Jest should now exit for --bail. Resolves only if it does not. */
  waitForBailExit(isInterrupted: () => boolean): Promise<void> | undefined {
    if (this.isWrong) return undefined;
    return (this.provedWrong ??= this.resultTaken.then(outliveExit).then(() => {
      // In watch mode, Jest bails by abandoning the run.
      if (isInterrupted()) return new Promise<void>(() => undefined);
      this.isWrong = true;
      return sayNow(
        'shared fixtures and locks were closed for --bail, but Jest has gone on. Run again without --bail.',
      );
    }));
  }
}
