/** Circus passes `done` to a function that declares a parameter, so a wrapper must declare as many as it needs. */
export function withLength(fn: (...args: unknown[]) => unknown, length: number): typeof fn {
  return Object.defineProperty(fn, 'length', { value: length });
}
