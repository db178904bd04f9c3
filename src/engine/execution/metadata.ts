import type { Context } from '../../api/annotations/types';
import { evaluateMetadata } from '../../api/metadata/evaluate';
import { contextOf } from '../context/context';
import type { AttemptRecord } from '../state/attempt-record';
import type { Plan } from '../state/plan';

export function hasMetadata({ applied }: Plan): boolean {
  return applied.present.some(({ annotation }) => annotation.name === 'xray' || annotation.name === 'meta');
}

/** For a parameterized test with no cases, a value that needs arguments fails rather than say "undefined". */
function withoutArguments(context: Context): Context {
  const get = (_: unknown, key: string | symbol): unknown => {
    if (key === 'arguments') throw new Error('there are no arguments, since no cases were made.');
    return Reflect.get(context, key);
  };
  return new Proxy<Context>(context, { get });
}

/** Computes a test's `xray` and `meta` values for an attempt. Returns an error for each that could not be computed. */
export async function recordMetadata(attempt: AttemptRecord): Promise<readonly Error[]> {
  const context = contextOf(attempt.plan);
  const { properties, errors } = await evaluateMetadata(
    attempt.plan.parameterized ? withoutArguments(context) : context,
  );
  attempt.properties = properties;
  return errors;
}
