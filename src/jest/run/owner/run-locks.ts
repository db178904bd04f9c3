import type { Lock } from '../../../api/annotations/annotation';
import { WHOLE_RUN } from '../../../api/controls/locks';
import { clashOf, type LockRequest, LockTable } from '../../../engine/sharing/lock-table';
import { acquireAloud } from '../../../engine/sharing/long-waits';

/** `--runTestsByPath` can name one path several times, and a worker does not know which of those copies it runs. */
interface RunningFile {
  readonly name: string;
  copies: number;
  /** One share of the run for each copy, apart from those that an isolated test has given up. */
  readonly shares: Set<LockRequest>;
  readonly requests: Set<LockRequest>;
}

/** Locks that a worker has, or waits for. */
export interface Claim {
  /** Frees them, or stops waiting. */
  release(): void;
  /** Only a loan has this. */
  keepOnly?(request: LockRequest): void;
}

function newShare({ name, shares }: RunningFile): LockRequest {
  const share: LockRequest = { locks: [{ name: WHOLE_RUN, mode: 'read' }], holder: name };
  shares.add(share);
  return share;
}

/** Above zero once a copy has ended, and below once an isolated test has. */
function sharesTooMany({ copies, shares, requests }: RunningFile): number {
  return shares.size + [...requests].filter(isIsolated).length - copies;
}

function isIsolated({ locks }: LockRequest): boolean {
  return locks.some(({ name }) => name === WHOLE_RUN);
}

/**
 * The locks of a whole run. A plain file tells us nothing of its tests, so each file holds the run for reading from its
 * start to its end. An isolated test gives up its own file's share, and asks for the run for writing.
 */
export class RunLocks {
  private readonly table = new LockTable();
  private readonly files = new Map<string, RunningFile>();
  /** How to ask for each loan back. */
  private readonly recalls = new Map<LockRequest, () => void>();

  get isAnyFileRunning(): boolean {
    return this.files.size > 0;
  }

  /** Gives a promise while an isolated test is running or waiting. */
  startFile(key: string, name: string): Promise<void> | undefined {
    const file = this.files.get(key) ?? { name, copies: 0, shares: new Set(), requests: new Set() };
    this.files.set(key, file);
    file.copies += 1;
    return this.table.acquire(newShare(file));
  }

  endFile(key: string): void {
    const file = this.files.get(key);
    if (!file) return;
    file.copies -= 1;
    if (file.copies > 0) return this.giveUpSpareShare(file);
    this.files.delete(key);
    for (const request of [...file.requests, ...file.shares]) this.release(request);
  }

  /** Gives the promise of the locks, unless they are free. */
  acquire(key: string, asked: LockRequest, say: (message: string) => void): [Promise<void> | undefined, Claim] {
    const { table } = this;
    const file = this.files.get(key);
    const isAlone = isIsolated(asked);
    // Others must be able to take its named locks while it waits for them to end, and none is left to hold one after.
    const request = isAlone ? { ...asked, locks: asked.locks.filter(({ name }) => name === WHOLE_RUN) } : asked;
    file?.requests.add(request);
    const granted = acquireAloud(table, request, say);
    if (granted) this.recallLoansInTheWayOf(request);
    if (isAlone && file) this.giveUpSpareShare(file);
    const release = (): void => {
      if (file?.requests.delete(request) && isAlone && sharesTooMany(file) < 0)
        table.downgrade(request, newShare(file));
      else table.release(request);
    };
    return [granted, { release }];
  }

  /** Gives nothing unless the locks are free. `recall` is called once, when someone else has to wait for them. */
  lend(key: string, locks: readonly Lock[], recall: () => void): Claim | undefined {
    const file = this.files.get(key);
    if (!file) return undefined;
    let held: LockRequest = { locks, holder: file.name };
    if (this.table.inTheWayOf(held)) return undefined;
    void this.table.acquire(held);
    file.requests.add(held);
    this.recalls.set(held, recall);
    return {
      release: (): void => {
        file.requests.delete(held);
        this.release(held);
      },
      keepOnly: (request): void => {
        // The file's end comes another way, and may have overtaken this.
        if (!file.requests.delete(held)) return;
        file.requests.add(request);
        this.recalls.delete(held);
        this.table.downgrade(held, request);
        held = request;
      },
    };
  }

  private release(request: LockRequest): void {
    this.recalls.delete(request);
    this.table.release(request);
  }

  private recallLoansInTheWayOf(request: LockRequest): void {
    for (const [loan, recall] of this.recalls) if (clashOf(request, loan) && this.recalls.delete(loan)) recall();
  }

  private giveUpSpareShare(file: RunningFile): void {
    const share = sharesTooMany(file) > 0 && [...file.shares].find((each) => this.table.isHeld(each));
    if (!share) return;
    file.shares.delete(share);
    this.table.release(share);
  }
}
