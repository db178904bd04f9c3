/*
 * Asking the main process for a lock takes about as long as a quick test does. So a row of quick tests borrows all of
 * its locks at once, if they are free. When anyone else wants one, the worker keeps only what the running test needs.
 */
import type { Lock } from '../../../api/annotations/annotation';
import type { PlaceInRow } from '../../../api/test-file/run-owner';
import type { LockRequest } from '../../../engine/sharing/lock-table';
import { realTime } from '../../../support/async/clock';
import { setImmediate } from '../../../support/loading/unmocked';
import type { MainProcess, Peer } from '../../sharing/protocol';

/** Tests that are further apart than this many milliseconds gain nothing from a loan. */
const QUICK = 10;

interface Loan {
  readonly id: number;
  readonly locks: readonly Lock[];
  /** The test that is running under it. */
  user: LockRequest | undefined;
}

/** Takes and frees a worker's locks in the main process. */
export class LockClient {
  private lastId = 0;
  private lastGrant = -Infinity;
  private loan: Loan | undefined;
  /** The rows whose locks someone else has wanted. */
  private readonly contested = new WeakSet<readonly Lock[]>();

  constructor(private readonly main: Peer<MainProcess>) {}

  /** Waits for the locks, and gives the function that frees them. */
  async take(file: string, request: LockRequest, row: PlaceInRow | undefined): Promise<() => void> {
    // Quick tests never turn the event loop, and a recall would not be heard.
    // One immediate would not do: after I/O, it fires before the socket is next read.
    if (this.loan) await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    if (this.loan?.locks !== row?.locks || this.loan?.user || this.isAfterSlowTest) this.endLoan();
    const release = (row && (await this.takeOnLoan(file, request, row))) ?? (await this.takeAlone(file, request));
    this.lastGrant = realTime();
    return release;
  }

  recall(id: number): void {
    if (this.loan?.id !== id) return;
    this.contested.add(this.loan.locks);
    this.endLoan();
  }

  /** Keeps only what the running test needs, if one is running. */
  endLoan(): void {
    const { loan } = this;
    this.loan = undefined;
    if (loan?.user) this.main.tell('keepOnly', loan.id, loan.user);
    else if (loan) this.main.tell('unlock', loan.id);
  }

  private get isAfterSlowTest(): boolean {
    return realTime() - this.lastGrant > QUICK;
  }

  private async takeAlone(file: string, request: LockRequest): Promise<() => void> {
    this.endLoan();
    const id = (this.lastId += 1);
    await this.main.call('lock', id, file, request);
    return () => this.main.tell('unlock', id);
  }

  private async takeOnLoan(file: string, user: LockRequest, row: PlaceInRow): Promise<(() => void) | undefined> {
    if (this.loan) this.loan.user = user;
    const loan = this.loan ?? (await this.borrow(file, user, row));
    if (!loan) return undefined;
    return () => {
      loan.user = undefined;
      if (loan !== this.loan) this.main.tell('unlock', loan.id);
      else if (row.isLast) this.endLoan();
    };
  }

  private async borrow(file: string, user: LockRequest, { locks, isLast }: PlaceInRow): Promise<Loan | undefined> {
    if (isLast || this.contested.has(locks) || this.isAfterSlowTest) return undefined;
    // Noted before it is granted, since a recall can come together with the answer.
    const loan = (this.loan = { id: (this.lastId += 1), locks, user });
    if (await this.main.call('borrowLocks', loan.id, file, locks)) return loan;
    this.contested.add(locks);
    if (this.loan === loan) this.loan = undefined;
    return undefined;
  }
}
