/* What outlives a run in Jest's main process: the fixtures that watch mode keeps, and the watch on that process's exit. */
import { sayBeforeExit } from '../../../engine/results/say-now';
import { SharedFixtures } from '../../../engine/shared/shared-fixtures';
import { type Cause, closeAtExit, signalOf } from '../../../support/system/close-at-exit';
import type { RunFailure } from '../verdict/run-failures';
import { asRunFailure } from './own-failures';

/** A run that has fixtures open. */
interface OpenRun {
  /** Gives what has gone wrong, since no reporter will. */
  closeForExit(signal: NodeJS.Signals | undefined): Promise<readonly RunFailure[]>;
  closeWithoutWaiting(): void;
}

const WHEN_ASKED = 'closing the shared fixtures. Press Ctrl-C again to exit at once.';
const AFTER_AN_ERROR =
  "closing the shared fixtures, since nothing caught the error below in Jest's main process. " +
  "If a run fixture started that work, catch the error there, or add an 'error' listener.";

export const keptFixtures = new SharedFixtures();

const openRuns = new Set<OpenRun>();
let isExiting = false;
let stopWatchingExits: (() => void) | undefined;

/** Kept fixtures close last, since those of a run may use them. */
async function close(cause: Cause): Promise<void> {
  isExiting = true;
  sayBeforeExit(cause === 'error' ? AFTER_AN_ERROR : WHEN_ASKED);
  const ofRuns = await Promise.all([...openRuns].map((run) => run.closeForExit(signalOf(cause))));
  for (const { text } of [...ofRuns.flat(), ...(await keptFixtures.close()).map(asRunFailure)]) sayBeforeExit(text);
}

function closeWithoutWaiting(): void {
  for (const each of [...openRuns, keptFixtures]) each.closeWithoutWaiting();
}

function stopWatchingIfAllClosed(): void {
  if (isExiting || openRuns.size > 0 || keptFixtures.hasInstances) return;
  stopWatchingExits?.();
  stopWatchingExits = undefined;
}

/** Has a run closed before the process ends. Returns the function to call once it has closed by itself. */
export function closeRunAtExit(run: OpenRun, isWatchMode: boolean): () => void {
  openRuns.add(run);
  stopWatchingExits ??= closeAtExit({ close, closeWithoutWaiting }, { uncaughtErrors: true, watchKeys: isWatchMode });
  return () => {
    openRuns.delete(run);
    stopWatchingIfAllClosed();
  };
}

/** Before each run of watch mode. Gives what went wrong. */
export async function closeStaleFixtures(): Promise<RunFailure[]> {
  const errors = isExiting ? [] : await keptFixtures.closeStale();
  // Jest goes on watching while its exit is put off, and what a new run opened would not be closed.
  if (isExiting) return new Promise(() => undefined);
  stopWatchingIfAllClosed();
  return errors.map(asRunFailure);
}
