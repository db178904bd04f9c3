import type { Lock } from '../../api/annotations/annotation';
import type { PlaceInRow, RunOwner } from '../../api/test-file/run-owner';
import { realTime } from '../../support/async/clock';
import { sayNow } from '../results/say-now';
import { isIsolating, locksToTake, locksWithinFile, ownLocks } from '../sharing/claims';
import { lockRowsIn } from '../sharing/lock-rows';
import { LockTable } from '../sharing/lock-table';
import { acquireAloud } from '../sharing/long-waits';
import { type AttemptRecord, isStillToRun } from '../state/attempt-record';
import { clockOf } from '../state/clocks';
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
  /** A block's wait is reported with the first of its tests. */
  private unreportedWait: number | undefined;

  private all: readonly Lock[] = [];
  private rows: ReadonlyMap<Plan, PlaceInRow> | undefined;
  /** Set while a row's locks may be on loan from it. */
  private lender: RunOwner | undefined;

  get isolates(): boolean {
    return isIsolating(this.all);
  }

  prepare(root: Plan): void {
    this.all = locksToTake(root);
    if (this.all.length > 0) this.rows = lockRowsIn(root);
  }

  /** Gives no promise when there is nothing to take. */
  acquire(attempt: AttemptRecord): Promise<void> | undefined {
    if (this.all.length === 0) return undefined;
    const { plan } = attempt;
    if (!this.rows?.has(plan)) this.leaveRow();
    if (!hasLeaf(plan, isStillToRun)) return undefined;
    const isOutermost = ownLocks(plan).length > 0 && !pathTo(plan).some((outer) => this.releases.has(outer));
    if (isOutermost || (plan.isLeaf && plan.concurrent))
      return clockOf(plan).stoppedFor(this.take(attempt, isOutermost));
    return this.reportWait(attempt);
  }

  /** An order, a retry or a skip can end a row with another test than the one that is written last. */
  leaveRow(): void {
    this.lender?.leaveRow();
    this.lender = undefined;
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
      const request = { locks: locksWithinFile(plan), holder };
      releases.push(() => this.withinFile.release(request));
      const granted = acquireAloud(this.withinFile, request, (message) => sayNow(message, file.settings));
      hasWaited ||= granted !== undefined;
      await granted;
    }
    if (isOutermost) {
      const [owner, row] = [file.runOwner('A lock'), this.rows?.get(plan)];
      if (row) this.lender = owner;
      releases.unshift(await owner.lock(locksToTake(plan), holder, row));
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
