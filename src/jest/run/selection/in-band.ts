import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';

/** Jest's own limits for a run without workers. */
const MOST_FILES = 20;
const SLOW_FILE_MS = 1000;

/** Roughly what starting and ending the workers costs. */
const WORKERS_MS = 400;

/** Only where Jest would run these files in band if it were given them alone, and their last times say that it pays. */
export function isQuickerInBand(tests: readonly Test[], globalConfig: Config.GlobalConfig): boolean {
  const { watch, watchAll, workerIdleMemoryLimit, maxWorkers } = globalConfig;
  if (watch || watchAll || workerIdleMemoryLimit !== undefined || tests.length > MOST_FILES) return false;
  if (tests.length <= 1) return true;
  const timings = tests.flatMap(({ duration }) => duration || []);
  const slowest = Math.max(...timings);
  if (timings.length === 0 || slowest >= SLOW_FILE_MS) return false;
  // The slowest is mostly the first of its process, which each worker would have to get through too.
  const others = timings.reduce((sum, ms) => sum + ms) - slowest;
  return others < WORKERS_MS + others / maxWorkers;
}
