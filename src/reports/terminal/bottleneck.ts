/* Finds the file or lock that kept a run from being shorter. */
import { WHOLE_RUN } from '../../api/controls/locks';
import { type HeldLock, workOf } from '../../engine/results/parts';
import { durationText } from '../../support/text/duration';
import { counted } from '../../support/text/lines';
import { fileName } from '../format';
import type { RanFile } from '../run';

/** A cause is named if it took this much of the run, and an even spread would save a share and a time that are worth it. */
const LEAST_SHARE_OF_RUN = 0.6;
const LEAST_SHARE_SAVED = 0.2;
const LEAST_MS_SAVED = 1000;

const ONE_WORKER = 'parallel() did nothing, since the run had one worker. Give it more with --maxWorkers.';

interface Cause {
  /** No run with it can be shorter. */
  readonly time: number;
  readonly what: string;
  readonly fix: string;
}

function keepsOthersOut({ mode, limit }: HeldLock): boolean {
  return mode !== 'read' || limit !== undefined;
}

function fixFor({ parts, notes, redact }: RanFile, time: number): string {
  if (notes?.isParallel !== undefined)
    return 'It has parallel(), so look at its slowest tests and hooks, and at those that stay in one worker.';
  const isInTheWay = ({ mode, duration }: HeldLock): boolean =>
    mode !== 'read' && duration >= LEAST_SHARE_OF_RUN * time;
  const lock = parts.flatMap(({ locks }) => locks).find(isInTheWay);
  if (!lock) return 'Spread its tests with parallel(), or split the file.';
  return `Its tests hold the lock "${redact(lock.name)}", so spreading them takes both parallel() and a limit on that lock.`;
}

/** None for a file that was spread evenly. */
function fileAsCause(file: RanFile): Cause[] {
  const [time = 0, second = 0] = file.parts.map(workOf).sort((a, b) => b - a);
  const what = `${fileName(file)} kept one worker busy for ${durationText(time)}`;
  return second < LEAST_SHARE_OF_RUN * time ? [{ time, what, fix: fixFor(file, time) }] : [];
}

function locksAsCauses(files: readonly RanFile[]): Cause[] {
  const chains = new Map<string, { time: number; limit?: number; files: Set<RanFile>; parts: Set<unknown> }>();
  for (const file of files) {
    for (const part of file.parts) {
      for (const { name, mode, limit, duration } of part.locks.filter(keepsOthersOut)) {
        const chain = chains.get(name) ?? { time: 0, files: new Set(), parts: new Set() };
        chain.time += mode === 'read' ? duration / (limit ?? 1) : duration;
        chain.limit ??= limit;
        chain.files.add(file);
        chain.parts.add(part);
        chains.set(name, chain);
      }
    }
  }
  // A lock that one worker has to itself keeps nobody waiting, unless it is on the whole run.
  const contended = [...chains].filter(([name, { parts }]) => parts.size > 1 || name === WHOLE_RUN);
  return contended.map(([name, { time, limit, files: holders }]): Cause => {
    const [long, where] = [durationText(time), `in ${counted(holders.size, 'file')}`];
    if (name === WHOLE_RUN)
      return { time, what: `isolated tests ${where} ran for ${long}`, fix: 'Use a resourceLock in their place.' };
    const shown = [...holders].reduce((text, { redact }) => redact(text), name);
    const fix = limit ? 'Raise its limit' : 'Give it a limit';
    return { time, what: `the lock "${shown}" was held for ${long}, ${where}`, fix: `${fix}, or lock fewer tests.` };
  });
}

/** `undefined` where the work was spread well, or nothing was to blame. */
export function bottleneckOf(files: readonly RanFile[], workers: number): string | undefined {
  const parts = files.flatMap((file) => file.parts);
  const first = parts.reduce((earliest, { start }) => Math.min(earliest, start), Infinity);
  const length = parts.reduce((latest, { start, duration }) => Math.max(latest, start + duration - first), 0);
  if (workers === 1)
    return length >= LEAST_MS_SAVED && files.some(({ notes }) => notes?.isParallel) ? ONE_WORKER : undefined;
  const ifSpread = parts.reduce((sum, part) => sum + workOf(part), 0) / workers;
  if (length - ifSpread < Math.max(LEAST_MS_SAVED, LEAST_SHARE_SAVED * length)) return undefined;
  const causes = (among: readonly Cause[]): Cause[] =>
    among.filter(({ time }) => time >= LEAST_SHARE_OF_RUN * length).sort((a, b) => b.time - a.time);
  const filesAsCauses = (isParallel: boolean): Cause[] =>
    files.filter(({ notes }) => (notes?.isParallel === true) === isParallel).flatMap(fileAsCause);
  // A file with parallel() is left alone for as long as the other workers wait for a lock.
  const [cause] = [...causes([...locksAsCauses(files), ...filesAsCauses(false)]), ...causes(filesAsCauses(true))];
  if (!cause) return undefined;
  const spread = `Spread over ${workers} workers, the work would take ${durationText(ifSpread)}.`;
  return `The run took ${durationText(length)} because ${cause.what}. ${spread} ${cause.fix}`;
}
