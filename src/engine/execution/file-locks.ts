import type { Lock } from '../../api/annotations/annotation';
import type { Slots } from '../../api/test-file/run-owner';
import { realTime } from '../../support/async/deadline';
import { isIsolating, locksToTake, locksWithinFile, ownLocks } from '../locks/claims';
import { LockTable } from '../locks/lock-table';
import { heldSlots } from '../locks/slots';
import { acquireWithWaitWarnings } from '../locks/wait-warnings';
import { sayNow } from '../results/say-now';
import { type AttemptRecord, isStillToRun } from '../state/attempt-record';
import { hasLeaf, pathTo, type Plan } from '../state/plan';

function holderName(plan: Plan): string {
  const file = pathTo(plan)[0]?.name;
  return plan.parent ? `"${plan.fullName}" (${file})` : `${file}`;
}

/** Takes and frees the locks of one file's tests and blocks. */
export class FileLocks {
  /** The run's table sees only the outermost holder, so it cannot keep concurrent tests apart inside one, or from an isolated one. */
  private readonly withinFile = new LockTable();
  private readonly releases = new Map<Plan, (() => void)[]>();
  /** `jest.retryTimes` runs a test again after its locks were freed. */
  private readonly lastSlots = new Map<Plan, Slots>();
  /** A block's wait is reported with the first of its tests. */
  private unreportedWait: number | undefined;

  private all: readonly Lock[] = [];

  get isolates(): boolean {
    return isIsolating(this.all);
  }

  prepare(root: Plan): void {
    this.all = locksToTake(root);
  }

  /** Gives no promise when there is nothing to take. */
  acquire(attempt: AttemptRecord): Promise<void> | undefined {
    if (this.all.length === 0) return undefined;
    const { plan } = attempt;
    if (!hasLeaf(plan, isStillToRun)) return undefined;
    const isOutermost = ownLocks(plan).length > 0 && !pathTo(plan).some((outer) => this.releases.has(outer));
    if (isOutermost || (plan.isLeaf && plan.concurrent))
      return attempt.deadline.pauseFor(this.take(attempt, isOutermost));
    return this.reportWait(attempt);
  }

  release(plan: Plan): void {
    if (this.releases.size === 0) return;
    for (const release of this.releases.get(plan) ?? []) release();
    this.releases.delete(plan);
  }

  private async take(attempt: AttemptRecord, isOutermost: boolean): Promise<void> {
    const { plan } = attempt;
    const { file } = plan;
    const [holder, start] = [holderName(plan), realTime()];
    const releases: (() => void)[] = [];
    this.releases.set(plan, releases);
    let hasWaited = isOutermost;
    if (plan.isLeaf && plan.concurrent) {
      const request = { locks: locksWithinFile(plan, isOutermost), holder };
      releases.push(() => this.withinFile.release(request));
      const granted = acquireWithWaitWarnings(this.withinFile, request, (message) => sayNow(message, file.settings));
      hasWaited ||= granted !== undefined;
      await granted;
    }
    if (isOutermost) {
      const request = { locks: locksToTake(plan), holder, slots: this.lastSlots.get(plan) };
      const { slots, release } = await file.runOwner('A lock').lock(request);
      releases.unshift(release, () => heldSlots.delete(plan));
      heldSlots.set(plan, slots);
      if (slots.size > 0) this.lastSlots.set(plan, slots);
    }
    if (hasWaited) this.unreportedWait = (this.unreportedWait ?? 0) + realTime() - start;
    this.reportWait(attempt);
  }

  private reportWait(attempt: AttemptRecord): undefined {
    if (!attempt.plan.isLeaf) return;
    attempt.lockWait = this.unreportedWait;
    this.unreportedWait = undefined;
  }
}
