import type { AnyFunction } from '../../../api/test-file/runner';

/** Circus passes `done` to a function that declares a parameter, so a wrapper must declare as many as it needs. */
export function withLength(fn: AnyFunction, length: number): AnyFunction {
  return Object.defineProperty(fn, 'length', { value: length });
}
