import { hrtime } from 'node:process';

const { bigint: nanoseconds } = hrtime;

/** Milliseconds since some fixed moment, whatever a test has done to the time. */
export function realTime(): number {
  return Number(nanoseconds()) / 1e6;
}

/** The clock that time limits go by. It stands still during a wait that is not its owner's time, such as for a lock. */
export class Clock {
  private waits = 0;
  private stoppedAt = 0;
  private stoppedBefore = 0;
  private stoppedUntilLap = 0;
  private readonly followers = new Set<{ readonly clock: Clock }>();

  /** The milliseconds for which it has stood still. */
  get stoppedTime(): number {
    return this.stoppedBefore + (this.waits > 0 ? realTime() - this.stoppedAt : 0);
  }

  /** The part of `stoppedTime` since the last call. */
  lap(): number {
    const before = this.stoppedUntilLap;
    this.stoppedUntilLap = this.stoppedTime;
    return this.stoppedUntilLap - before;
  }

  stoppedFor<T>(work: Promise<T>): Promise<T> {
    this.countWait(1);
    return work.finally(() => this.countWait(-1));
  }

  /** Stands still whenever `other` does, until `work` has settled. */
  following<T>(other: Clock, work: Promise<T>): Promise<T> {
    const follower = { clock: this };
    other.followers.add(follower);
    if (other.waits > 0) this.countWait(1);
    return work.finally(() => {
      other.followers.delete(follower);
      if (other.waits > 0) this.countWait(-1);
    });
  }

  private countWait(change: 1 | -1): void {
    const wasStopped = this.waits > 0;
    this.stoppedBefore = this.stoppedTime;
    this.stoppedAt = realTime();
    this.waits += change;
    if (wasStopped !== this.waits > 0) for (const { clock } of this.followers) clock.countWait(change);
  }
}
