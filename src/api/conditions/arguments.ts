import { andThen, type Awaitable } from '../../support/async/awaitable';
import { checkFunction } from '../../support/errors/checks';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, ConditionResult, Context } from '../annotations/types';
import { checkConditionOptions, type ConditionOptions, withReason } from './condition';
import { checkBoolean } from './predicate';

/**
 * Skips the cases for whose arguments `predicate` is `true`.
 * @example
 * test('divides', [valueSource(0, 1, 2), disabledIfArguments((n: number) => n === 0)], (n) => {});
 */
export function disabledIfArguments<Args extends unknown[]>(
  predicate: (...args: Args) => Awaitable<boolean>,
  options: ConditionOptions = {},
): Annotation {
  const name = 'disabledIfArguments';
  checkFunction(name, "a function of a case's arguments", predicate);
  checkConditionOptions(name, options);
  const attributes = { reason: options.reason };
  const reason = withReason(`${predicate.name || name} is true for these arguments`, options);
  const sees = (context?: Context): boolean => !!context?.findAnnotations(disabledIfArguments).includes(attributes);

  const condition = (context: Context): Awaitable<ConditionResult> => {
    // On a parameterized block it judges the block's arguments, not those of the cases inside.
    for (let outer = context.parent; outer && sees(outer); outer = outer.parent) {
      if (outer.arguments.length > 0) return { enabled: true };
    }
    if (context.arguments.length > 0) {
      return andThen(predicate(...(context.arguments as Args)), (answer) => ({
        enabled: !checkBoolean(answer),
        reason,
      }));
    }
    if (context.kind === 'test' && !sees(context.parent)) throw new Error('this test has no arguments. Add a source.');
    return { enabled: true };
  };
  return builtIn({ name, condition }, attributes);
}
