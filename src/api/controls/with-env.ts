import { isMainThread } from 'node:worker_threads';
import type { Environment } from '../../settings/types';
import { check, isRecord } from '../../support/errors/checks';
import { kindOf, misuse } from '../../support/errors/misuse';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';

function assign(env: Environment, name: string, value: string | undefined): void {
  if (value === undefined) Reflect.deleteProperty(env, name);
  else env[name] = value;
}

/**
 * Sets a variable until the test or block ends. Many suites give each test a new `process.env`, so this returns a
 * function that sets it again in the object that is in use by then.
 */
function setVariable(context: Context, name: string, value: string | undefined): () => void {
  const { originalEnv, realEnv } = fileOf(context);
  const before = context.env[name];
  const changed = new Map<Environment, string | undefined>();
  const setIn = (env: Environment): void => {
    changed.set(env, env[name]);
    assign(env, name, value);
  };
  context.onClose(() => {
    // A copy that was made meanwhile has our value too.
    if (!changed.has(context.env)) assign(context.env, name, before);
    for (const [env, earlier] of changed) assign(env, name, earlier);
  });
  for (const env of new Set([context.env, originalEnv, realEnv])) setIn(env);

  return () => {
    const found = context.env[name];
    if (changed.has(context.env)) return;
    if (found === value) changed.set(context.env, before);
    // Any other value was put there by a hook, and a hook may override us.
    else if (found === undefined || found === before) setIn(context.env);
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
      entries.map(([name, value]) => setVariable(context, name, value)),
    );
    file.noteSecrets();
  };
  const beforeTestExecution = (context: Context): void => setAgain.get(context)?.forEach((set) => set());
  return builtIn({ name: 'withEnv', beforeAll: apply, beforeEach: apply, beforeTestExecution });
}
