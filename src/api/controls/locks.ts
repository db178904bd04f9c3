import { check, checkOptions, checkText, checkWhole } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';
import { annotation, type Lock } from '../annotations/annotation';
import type { Annotation } from '../annotations/types';

interface LockOptions {
  /** `readWrite`, the default, excludes every other holder. `read` excludes only those with `readWrite`. */
  mode?: Lock['mode'];
  /** At most this many such holders run at once, each with a `context.slot` of its own. */
  limit?: number;
}

const MODES: readonly Lock['mode'][] = ['readWrite', 'read'];

/** The name of the lock that every running file holds for reading, and `isolated` for writing. No user's lock has it. */
export const WHOLE_RUN = '';

/**
 * Keeps a test, block or file from running beside others that hold the same lock, in any worker.
 * @example
 * test('changes the VAT rate', [resourceLock('rates')], async () => {});
 */
export function resourceLock(name: string, options: LockOptions = {}): Annotation {
  checkText('resourceLock', 'the name of what is locked', name);
  const caller = `resourceLock(${name})`;
  checkOptions(caller, options, ['mode', 'limit']);
  const { limit, mode = limit === undefined ? 'readWrite' : 'read' } = options;
  if (limit !== undefined) checkWhole(caller, 'limit', limit, 1);
  if (limit !== undefined && options.mode !== undefined)
    throw misuse(`${caller}: a lock with a limit has no mode. Remove one of the two.`);
  check(typeof mode === 'string', caller, "mode to be 'readWrite' or 'read'", mode);
  if (!MODES.includes(mode)) throw misuse(`${caller}: unknown mode "${mode}". ${suggest(mode, MODES)}`);
  const lock = Object.freeze({ name, mode, ...(limit && { limit }) });
  return annotation('resourceLock', { lock, attributes: lock });
}

/** Runs a test, block or file while no other test or hook of the run does. */
export function isolated(): Annotation {
  return annotation('isolated', { lock: { name: WHOLE_RUN, mode: 'readWrite' } });
}
