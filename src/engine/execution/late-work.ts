import { settlesWithin, sleep } from '../../support/async/deadline';
import { messageOf } from '../../support/errors/misuse';
import { asPartOf } from '../context/running-attempt';
import { type Attempt, attemptsBefore } from '../state/attempt';
import type { AttemptRecord } from '../state/attempt-record';

/** Closes what attempts open after their end, as a set-up does that goes on past its time limit. */
export class LateWork {
  private readonly closing = new Map<AttemptRecord, Promise<void>>();

  /** `close` closes all that an attempt has open, and never rejects. */
  constructor(private readonly close: (attempt: AttemptRecord) => Promise<void>) {}

  get isIdle(): boolean {
    return this.closing.size === 0;
  }

  /** Takes over an attempt whose last callback has run. */
  closeLeftoversOf(attempt: AttemptRecord): void {
    attempt.handleLateOpensWith(this.closeSoon);
    if (attempt.scope?.isEmpty === false) this.closeSoon(attempt);
  }

  /** At the end of the file. Waits for set-ups for `ms` at most, and names those that may have left something open. */
  async finish(ms: number): Promise<void> {
    const closed = (): Promise<unknown> => Promise.all(this.closing.values());
    if (await settlesWithin(closed(), ms)) return;
    for (const attempt of this.closing.keys()) giveUpOnSetUps(attempt);
    await closed();
  }

  private readonly closeSoon = (attempt: AttemptRecord): void => {
    if (!this.closing.has(attempt)) this.closing.set(attempt, this.closeWhenSetUp(attempt));
  };

  private async closeWhenSetUp(attempt: AttemptRecord): Promise<void> {
    const scope = attempt.openScope();
    while (!scope.isEmpty) {
      await sleep(0);
      await scope.setUpsFinished();
      await (attempt.plan.isLeaf ? asPartOf(attempt, () => this.close(attempt)) : this.close(attempt));
    }
    this.closing.delete(attempt);
  }
}

function giveUpOnSetUps(attempt: AttemptRecord): void {
  for (const { fixture, request } of attempt.openScope().giveUpOnSetUps()) {
    const { askedBy } = request;
    attempt.plan.file.warn(
      `the setup of the fixture "${fixture.name}", for "${askedBy.plan.fullName || askedBy.plan.name}", had not ended ` +
        'when the file did, so what it opens may stay open. Check that it settles.',
    );
  }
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
