import { AsyncResource } from 'node:async_hooks';

// Made as this module loads, which is before any test.
const outside = new AsyncResource('jest-jupiter', { requireManualDestroy: true });

/**
 * Runs work that outlives the test file. Node would otherwise tie each timer and socket that it opens to the test that
 * is running, and so keep that file's whole sandbox in memory.
 */
export function outsideTests<T>(work: () => T): T {
  return outside.runInAsyncScope(work);
}
