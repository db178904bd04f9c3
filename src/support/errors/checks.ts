import { misuse, show } from './misuse';
import { suggest } from './suggest';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]';
}

export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/** Throws `<caller>: expected <wanted>, but got <value>.` unless `holds`. */
export function check(holds: boolean, caller: string, wanted: string, value: unknown): asserts holds {
  if (!holds) throw misuse(`${caller}: expected ${wanted}, but got ${show(value)}.`);
}

export function checkText(caller: string, wanted: string, value: unknown): asserts value is string {
  check(typeof value === 'string' && value.trim() !== '', caller, wanted, value);
}

export function checkWhole(caller: string, what: string, value: unknown, least: number): asserts value is number {
  const holds = Number.isSafeInteger(value) && (value as number) >= least;
  check(holds, caller, `${what} to be a whole number of ${least} or more`, value);
}

/** Refuses an option that is given and is neither `true` nor `false`. */
export function checkSwitches(caller: string, options: object, names: readonly string[]): void {
  for (const name of names) {
    const value: unknown = Reflect.get(options, name);
    check(value === undefined || typeof value === 'boolean', caller, `${name} to be true or false`, value);
  }
}

export function checkFunction(caller: string, wanted: string, value: unknown): void {
  check(typeof value === 'function', caller, wanted, value);
}

/** Refuses an options object with a key that nothing would read. */
export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  check(isRecord(options), caller, `an object such as { ${known.join(', ')} }`, options);
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw misuse(`${caller}: unknown option "${key}". ${suggest(key, known)}`);
  }
}

/** What `work` returns, or `undefined` if it throws. For a question to which failure is an answer. */
export function unlessItThrows<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
