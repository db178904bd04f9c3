import { isMainThread } from 'node:worker_threads';
import type { Environment } from '../../settings/types';
import { check, isRecord } from '../../support/errors/checks';
import { kindOf, misuse } from '../../support/errors/misuse';
import { setVariable } from '../../support/system/variables';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';

/**
 * Sets a variable until the test or block ends. Many suites give each test a new `process.env`, so this returns a
 * function that sets it again in the object that is in use by then.
 */
function override(context: Context, name: string, value: string | undefined): () => void {
  const file = fileOf(context);
  const before = context.env[name];
  // The values that this and any outer withEnv have replaced. A store looks in the enclosing blocks too.
  const replaced = [...(context.store(override).get<unknown[]>(name) ?? []), before];
  context.store(override).set(name, replaced);

  const changed = new Map<Environment, string | undefined>();
  const setIn = (env: Environment): void => {
    changed.set(env, env[name]);
    setVariable(env, name, value);
  };
  const undoReal = file.setRealVariable(name, value);
  context.onClose(() => {
    undoReal();
    // A copy that was made meanwhile has our value too.
    if (!changed.has(context.env)) setVariable(context.env, name, before);
    for (const [env, earlier] of changed) setVariable(env, name, earlier);
  });
  for (const env of new Set([context.env, file.originalEnv])) setIn(env);

  return () => {
    const found = context.env[name];
    if (changed.has(context.env)) return;
    if (found === value) changed.set(context.env, before);
    // Any other value was put there by a hook, and a hook may override us.
    else if (found === undefined || replaced.includes(found)) setIn(context.env);
  };
}

/**
 * Sets environment variables for a test or block, and restores them afterwards. `undefined` unsets one.
 * Child processes inherit them, and `TZ` sets the time zone.
 * @example
 * withEnv({ LOG_LEVEL: 'debug', CI: undefined })
 */
export function withEnv(variables: Readonly<Record<string, string | undefined>>): Annotation {
  check(isRecord(variables), 'withEnv', 'an object of variables', variables);
  const entries = Object.entries(variables);
  for (const [name, value] of entries) {
    if (typeof value === 'string' || value === undefined) continue;
    throw misuse(`withEnv: ${name} is ${kindOf(value)}. Give a string, or undefined to unset it.`);
  }

  const setAgain = new WeakMap<Context, (() => void)[]>();
  const apply = (context: Context): void => {
    if (context.concurrent) {
      throw new Error('withEnv cannot be used on a concurrent test, as they share process.env. Run it in sequence.');
    }
    const file = fileOf(context);
    if (!isMainThread && entries.some(([name]) => name === 'TZ')) {
      file.warn(
        'withEnv sets TZ, but a worker thread cannot change its time zone. Run this file without workerThreads.',
      );
    }
    setAgain.set(
      context,
      entries.map(([name, value]) => override(context, name, value)),
    );
    file.noteSecrets();
  };
  const beforeTestExecution = (context: Context): void => setAgain.get(context)?.forEach((set) => set());
  return builtIn({ name: 'withEnv', beforeAll: apply, beforeEach: apply, beforeTestExecution });
}
