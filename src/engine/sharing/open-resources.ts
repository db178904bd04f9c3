import { SHARED_TIMEOUT } from '../../api/fixtures/fixture';
import { scopeEnded } from '../../support/async/cancellation';
import { settlesWithin, withinTime } from '../../support/async/time-limit';
import { explain } from '../../support/errors/misuse';
import { type PortableError, toPortable } from '../../support/errors/portable';
import { catchUncaught } from '../../support/errors/uncaught';
import { setImmediate } from '../../support/loading/unmocked';
import { fixtureTimedOut, type SetUp } from '../state/set-up';

/** How long the end of a run waits for a set-up that is past its time limit, which may yet open something. */
const GRACE = 5000;

type StackReader = <T>(work: () => T) => T;

interface Closer {
  readonly setUp: SetUp;
  readonly close: () => unknown;
  readonly withSourceMaps: StackReader;
}

function limitOf({ fixture }: SetUp): number {
  return fixture.timeout ?? SHARED_TIMEOUT;
}

/** What the fixtures of one worker, or of the run, have opened. */
export class OpenResources {
  private readonly setUps: SetUp[] = [];
  /** In the order opened. */
  private readonly closers = new Set<Closer>();
  private readonly failures: PortableError[] = [];
  private closing: Promise<PortableError[]> | undefined;
  private isClosed = false;
  private hasStoppedSetUps = false;

  get isClosing(): boolean {
    return this.closing !== undefined;
  }

  get takesSetUps(): boolean {
    return !this.hasStoppedSetUps && !this.isClosing;
  }

  /** Aborts the set-ups that are under way, and leaves what is open alone. */
  stopSetUps(): void {
    this.hasStoppedSetUps = true;
    for (const { isFinished, cancellation } of this.setUps) if (!isFinished) cancellation.abort(scopeEnded);
  }

  addSetUp(setUp: SetUp): void {
    this.setUps.push(setUp);
  }

  addCloser(setUp: SetUp, close: () => unknown, withSourceMaps: StackReader): void {
    const closer = { setUp, close, withSourceMaps };
    if (this.isClosed) void this.close(closer);
    else this.closers.add(closer);
  }

  async closeOpenedBy(setUp: SetUp): Promise<void> {
    setUp.cancellation.abort(scopeEnded);
    for (const closer of [...this.closers].reverse()) {
      if (closer.setUp === setUp && this.closers.delete(closer)) await this.close(closer);
    }
  }

  /** Closes everything once, last first, and gives what went wrong. */
  closeAll(): Promise<PortableError[]> {
    return (this.closing ??= Promise.resolve().then(async () => {
      await Promise.all(this.setUps.filter(({ isFinished }) => !isFinished).map((setUp) => this.finish(setUp)));
      // Closing one thing may open another.
      for (let last = this.takeLast(); last; last = this.takeLast()) await this.closeCatchingAll(last);
      for (const { cancellation } of this.setUps) cancellation.abort(scopeEnded);
      this.isClosed = true;
      return this.failures;
    }));
  }

  /** For a process that is exiting and cannot wait: each closer gets as far as its first `await`. */
  closeWithoutWaiting(): void {
    for (let last = this.takeLast(); last; last = this.takeLast()) void this.close(last);
    for (const { cancellation } of this.setUps) cancellation.abort(scopeEnded);
  }

  private takeLast(): Closer | undefined {
    const last = [...this.closers].at(-1);
    if (last) this.closers.delete(last);
    return last;
  }

  /** A set-up may still use what it has asked to be closed, or be about to ask, so it is left to finish first. */
  private async finish(setUp: SetUp): Promise<void> {
    setUp.cancellation.abort(scopeEnded);
    await Promise.allSettled([setUp.value]);
    await settlesWithin(setUp.work, Math.min(limitOf(setUp), GRACE));
  }

  /** A client that is ended often emits an error, which would end the process with the other fixtures still open. */
  private async closeCatchingAll(closer: Closer): Promise<void> {
    const stopCatching = catchUncaught((error) => this.noteFailure(closer, error));
    await this.close(closer);
    // An error that it emits on its way out arrives a turn later.
    await new Promise((resolve) => setImmediate(resolve));
    stopCatching();
  }

  private async close(closer: Closer): Promise<void> {
    const { setUp, close } = closer;
    const ms = limitOf(setUp);
    setUp.cancellation.abort(scopeEnded);
    try {
      await withinTime(close(), ms, () => fixtureTimedOut('it', ms));
    } catch (error) {
      this.noteFailure(closer, error);
    }
  }

  private noteFailure({ setUp, withSourceMaps }: Closer, error: unknown): void {
    const what = `Closing the fixture "${setUp.fixture.name}" failed`;
    this.failures.push(withSourceMaps(() => toPortable(explain(what, error))));
  }
}
