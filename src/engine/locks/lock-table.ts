import type { Lock } from '../../api/annotations/annotation';

/** One holder's claim on some locks, all of which it gets at once. */
export interface LockRequest {
  readonly locks: readonly Lock[];
  /** Names a test, block or file in messages. */
  readonly holder: string;
}

/** The first of `request`'s locks that it cannot have while `other` has its own. */
export function clashOf(request: LockRequest, other: LockRequest): Lock | undefined {
  return request.locks.find(({ name, mode }) =>
    other.locks.some((each) => each.name === name && (mode === 'readWrite' || each.mode === 'readWrite')),
  );
}

/**
 * Grants locks in the order asked. A request gets all its locks or none, so two cannot each hold what the other waits
 * for. It never overtakes an earlier one that it clashes with, so a stream of readers cannot starve a writer.
 */
export class LockTable {
  private readonly held = new Set<LockRequest>();
  private readonly waiting = new Map<LockRequest, () => void>();

  /** Gives no promise when the locks are free. */
  acquire(request: LockRequest): Promise<void> | undefined {
    if (this.inTheWayOf(request)) return new Promise((grant) => this.waiting.set(request, grant));
    this.held.add(request);
    return undefined;
  }

  /** Frees a request's locks, or takes it out of the queue. */
  release(request: LockRequest): void {
    this.held.delete(request);
    this.waiting.delete(request);
    for (const [next, grant] of this.waiting) {
      if (this.inTheWayOf(next)) continue;
      this.waiting.delete(next);
      this.held.add(next);
      grant();
    }
  }

  /** Gives a holder weaker locks in place of its own, before anyone else can get in. */
  downgrade(request: LockRequest, weaker: LockRequest): void {
    this.held.add(weaker);
    this.release(request);
  }

  isHeld(request: LockRequest): boolean {
    return this.held.has(request);
  }

  isWaiting(request: LockRequest): boolean {
    return this.waiting.has(request);
  }

  /** A holder that a request has to wait for, or else a request that is ahead of it in the queue. */
  inTheWayOf(request: LockRequest): LockRequest | undefined {
    for (const other of [...this.held, ...this.waiting.keys()]) {
      if (other === request) break;
      if (clashOf(request, other)) return other;
    }
    return undefined;
  }
}
