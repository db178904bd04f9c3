import { check, checkOptions } from '../../support/errors/checks';
import type { CaseData } from '../annotations/annotation';
import type { Annotation } from '../annotations/types';
import { sourceAnnotation } from './source';

interface RangeOptions {
  /** What is added each time. Default: 1, or -1 when `to` is below `from`. */
  step?: number;
}

function decimalPlaces(value: number): number {
  const [digits = '', exponent] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}

/**
 * One case for each number from `from` up to, but not including, `to`.
 * @example
 * rangeSource(0, 1, { step: 0.25 }) // 0, 0.25, 0.5, 0.75
 */
export function rangeSource(from: number, to: number, options: RangeOptions = {}): Annotation<[number]> {
  const name = 'rangeSource';
  checkOptions(name, options, ['step']);
  const { step = to < from ? -1 : 1 } = options;
  for (const value of [from, to, step]) check(Number.isFinite(value), name, 'finite numbers', value);
  check(step !== 0 && (to - from) / step >= 0, name, `a step that leads from ${from} to ${to}`, step);
  // Rounded to the places that were written, so that three steps of 0.1 give 0.3.
  const places = Math.min(100, Math.max(decimalPlaces(from), decimalPlaces(step)));

  function* rows(): Iterable<CaseData> {
    for (let count = 0; ; count += 1) {
      const value = places === 0 ? from + count * step : Number((from + count * step).toFixed(places)) || 0;
      if (step > 0 ? value >= to : value <= to) return;
      yield { args: [value] };
    }
  }
  return sourceAnnotation({ name, rows });
}
