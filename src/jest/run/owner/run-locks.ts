import { WHOLE_RUN } from '../../../api/controls/locks';
import { type LockRequest, LockTable } from '../../../engine/sharing/lock-table';
import { acquireAloud } from '../../../engine/sharing/long-waits';

interface RunningFile {
  /** Its share of the run, which an isolated test must wait for. */
  readonly share: LockRequest;
  readonly requests: Set<LockRequest>;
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

  get isAnyFileRunning(): boolean {
    return this.files.size > 0;
  }

  /** Gives a promise while an isolated test is running or waiting. */
  startFile(key: string, name: string): Promise<void> | undefined {
    const share: LockRequest = { locks: [{ name: WHOLE_RUN, mode: 'read' }], holder: name };
    this.endFile(key);
    this.files.set(key, { share, requests: new Set() });
    return this.table.acquire(share);
  }

  endFile(key: string): void {
    const file = this.files.get(key);
    this.files.delete(key);
    for (const request of file ? [...file.requests, file.share] : []) this.table.release(request);
  }

  /** Gives the promise of the locks, unless they are free, and the function that frees them or stops waiting. */
  acquire(key: string, asked: LockRequest, say: (message: string) => void): [Promise<void> | undefined, () => void] {
    const { table } = this;
    const file = this.files.get(key);
    const isAlone = isIsolated(asked);
    // Others must be able to take its named locks while it waits for them to end, and none is left to hold one after.
    const request = isAlone ? { ...asked, locks: asked.locks.filter(({ name }) => name === WHOLE_RUN) } : asked;
    file?.requests.add(request);
    const granted = acquireAloud(table, request, say);
    if (isAlone && file) table.release(file.share);
    const release = (): void => {
      if (file?.requests.delete(request) && isAlone && this.files.get(key) === file)
        table.downgrade(request, file.share);
      else table.release(request);
    };
    return [granted, release];
  }
}
