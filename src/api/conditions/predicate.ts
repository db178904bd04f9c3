import { andThen, type Awaitable } from '../../support/async/awaitable';
import { kindOf, misuse } from '../../support/errors/misuse';
import { isModuleReference } from '../../support/text/paths';
import type { Annotation, Context } from '../annotations/types';
import { loadReference } from '../test-file/module-reference';
import { condition, type ConditionOptions, type Finding } from './condition';

type Predicate = boolean | `${string}#${string}` | ((context: Context) => Awaitable<boolean>);

export function checkBoolean(answer: unknown): boolean {
  if (typeof answer === 'boolean') return answer;
  throw new Error(`it gave ${kindOf(answer)}, not a boolean. Return true or false.`);
}

function onPredicate(name: string, predicate: Predicate, options: ConditionOptions | undefined): Annotation {
  if (typeof predicate !== 'boolean' && typeof predicate !== 'function' && !isModuleReference(predicate)) {
    throw misuse(
      `${name}: expected a boolean, a function or './module#export', but got ${kindOf(predicate)}. ` +
        `For an environment variable, use ${name}Env(name).`,
    );
  }
  const label = typeof predicate === 'string' ? predicate : (typeof predicate === 'function' && predicate.name) || '';
  const finding = (answer: unknown): Finding => {
    const holds = checkBoolean(answer);
    return { holds, reason: `${label || `the ${name} condition`} is ${holds}` };
  };
  const ask = (value: unknown, context: Context): Awaitable<Finding> =>
    andThen<unknown, Finding>(typeof value === 'function' ? value(context) : value, finding);
  return condition(
    name,
    (context) =>
      typeof predicate === 'string'
        ? andThen(loadReference(predicate, context), ({ value }) => ask(value, context))
        : ask(predicate, context),
    options,
    label ? [label] : [],
  );
}

/**
 * Runs only where a boolean, a function or a module's export is `true`. Any other kind of value fails the test.
 * @example
 * enabledIf(async () => (await licence()).valid, { reason: 'needs a licence' })
 */
export function enabledIf(predicate: Predicate, options?: ConditionOptions): Annotation {
  return onPredicate('enabledIf', predicate, options);
}

/** Skips where a boolean, a function or a module's export is `true`. See `enabledIf`. */
export function disabledIf(predicate: Predicate, options?: ConditionOptions): Annotation {
  return onPredicate('disabledIf', predicate, options);
}
