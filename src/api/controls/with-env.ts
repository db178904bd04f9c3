import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';
import { check, isRecord } from '../../support/errors/checks';
import { kindOf, misuse } from '../../support/errors/misuse';
import { fileOf } from '../test-file/test-file';

function assign(context: Context, name: string, value: string | undefined): void {
  if (value === undefined) Reflect.deleteProperty(context.env, name);
  else context.env[name] = value;
}

/**
 * Sets environment variables for a test or block, and restores them afterwards. `undefined` unsets one.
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

  const apply = (context: Context): void => {
    if (context.concurrent) {
      throw new Error('withEnv cannot be used on a concurrent test, as they share process.env. Run it in sequence.');
    }
    for (const [name, value] of entries) {
      const before = context.env[name];
      context.onClose(() => assign(context, name, before));
      assign(context, name, value);
    }
    fileOf(context).noteSecrets();
  };
  return builtIn({ name: 'withEnv', beforeAll: apply, beforeEach: apply });
}
