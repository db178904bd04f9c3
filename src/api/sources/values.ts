import type { Annotation } from '../annotations/types';
import { caseOfValue, type ValueArguments } from './row';
import { listedSource } from './source';

/**
 * One case for each value. An array is one argument; it is never spread.
 * @example
 * test('is a palindrome', [valueSource('level', 'noon')], (word) => {});
 */
export function valueSource<Values extends unknown[]>(...values: Values): Annotation<ValueArguments<Values[number]>> {
  return listedSource('valueSource', values.map(caseOfValue));
}

/** One case, whose argument is `null`. */
export function nullSource(): Annotation<[null]> {
  return listedSource('nullSource', [{ args: [null] }]);
}

/** One case, whose argument is `''`. */
export function emptySource(): Annotation<[string]> {
  return listedSource('emptySource', [{ args: [''] }]);
}

/** Two cases: `null`, then `''`. */
export function nullAndEmptySource(): Annotation<[string | null]> {
  return listedSource('nullAndEmptySource', [{ args: [null] }, { args: [''] }]);
}
