import { sleep, withinTime } from '../../support/async/time-limit';
import { messageOf } from '../../support/errors/misuse';
import { asPartOf } from '../context/running-attempt';
import { type Attempt, attemptsBefore } from '../state/attempt';
import type { AttemptRecord } from '../state/attempt-record';

/** Closes what attempts open after their end, as a set-up does that goes on past its time limit. */
export class LateWork {
  private readonly closing = new Map<AttemptRecord, Promise<void>>();
  /** Each of these ends one wait for a set-up. */
  private readonly waits = new Set<() => void>();

  /** `close` closes all that an attempt has open, and never rejects. */
  constructor(private readonly close: (attempt: AttemptRecord) => Promise<void>) {}

  get isIdle(): boolean {
    return this.closing.size === 0;
  }

  /** Takes over an attempt whose last callback has run. */
  closeLeftoversOf(attempt: AttemptRecord): void {
    attempt.handleLateOpensWith(this.closeSoon);
    if (attempt.resources?.isEmpty === false) this.closeSoon(attempt);
  }

  /** At the end of the file. Waits for set-ups for `ms` at most, and names those that may have left something open. */
  async finish(ms: number): Promise<void> {
    const closed = (): Promise<unknown> => Promise.all(this.closing.values());
    try {
      await withinTime(closed(), ms, () => new Error());
    } catch {
      for (const attempt of this.closing.keys()) giveUpOnSetUps(attempt);
      for (const stopWaiting of this.waits) stopWaiting();
      await closed();
    }
  }

  private readonly closeSoon = (attempt: AttemptRecord): void => {
    if (!this.closing.has(attempt)) this.closing.set(attempt, this.closeWhenSetUp(attempt));
  };

  /** A set-up may still use what it has asked to be closed, so it is left to finish first. */
  private async closeWhenSetUp(attempt: AttemptRecord): Promise<void> {
    const resources = attempt.openResources();
    while (!resources.isEmpty) {
      await sleep(0);
      const setUps = Promise.allSettled([...resources.unfinished].map(({ work }) => work));
      await new Promise<void>((resolve) => {
        this.waits.add(resolve);
        void setUps.then(() => this.waits.delete(resolve) && resolve());
      });
      await (attempt.plan.isLeaf ? asPartOf(attempt, () => this.close(attempt)) : this.close(attempt));
    }
    this.closing.delete(attempt);
  }
}

function giveUpOnSetUps(attempt: AttemptRecord): void {
  const { unfinished } = attempt.openResources();
  for (const { fixture, askedBy } of unfinished) {
    attempt.plan.file.warn(
      `the setup of the fixture "${fixture.name}", for "${askedBy.plan.fullName || askedBy.plan.name}", had not ended ` +
        'when the file did, so what it opens may stay open. Check that it settles.',
    );
  }
  unfinished.clear();
}

/** Such an error does not fail the test, which has had another attempt since, so the summary must show it. */
export function warnOfErrorsAfterRetry(last: Attempt): void {
  const { plan, previous } = last;
  if (!previous) return;
  for (const attempt of attemptsBefore(last).reverse()) {
    for (const error of attempt.lateErrors) {
      plan.file.warn(
        `"${plan.fullName}": work that attempt ${attempt.number} left running threw later: ${messageOf(error)}`,
      );
    }
  }
}
