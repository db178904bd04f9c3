/*
 * A title shows only the start of a value, but pretty-format prints all of it, and many cases may share one large object.
 * So once enough has been printed, an object that was printed before is left out. One that was not is still gone through,
 * since a getter that throws anywhere in it changes the title, and titles key users' snapshots.
 */
import type { NewPlugin } from 'pretty-format';
import { prettyFormat } from '../../../support/errors/misuse';

interface Options {
  readonly min: true;
  readonly maxDepth: number;
  readonly maxWidth: number;
}

/** Each key takes at least this many characters, as in `"a": 1, `. */
const SHORTEST_ENTRY = 6;

/** The object's first `count` keys in printed order, or `undefined` when it has no more than that. */
function firstEntries(object: object, count: number): object | undefined {
  if (Object.prototype.toString.call(object) !== '[object Object]' || 'toJSON' in object) return undefined;
  const keys = Object.keys(object);
  if (keys.length <= count) return undefined;
  // At the deepest level, only the constructor's name is printed.
  const start = Object.create({ constructor: object.constructor }) as object;
  for (const key of keys.sort().slice(0, count)) {
    Object.defineProperty(start, key, { value: Reflect.get(object, key), enumerable: true });
  }
  return start;
}

/** Returns a function that prints a value rightly for half of `length` characters, or gives nothing if it throws. */
export function startPrinter(length: number, options: Options): (value: unknown) => string | undefined {
  let seen = new WeakSet<object>();
  const starts = new WeakMap<object, object | undefined>();
  /** No more than have really been printed. */
  let printed = 0;
  let standIn: unknown;
  /** pretty-format calls `toJSON` only once for a value, but would call it again on a stand-in for the result. */
  let isResultOfToJson = false;

  const shorter = (value: unknown): unknown => {
    if (typeof value === 'string') return value.length > length ? value.slice(0, length) : undefined;
    if (typeof value !== 'object' || value === null) return undefined;
    // Its toJSON would copy every byte.
    if (Buffer.isBuffer(value)) return value.length > length ? value.subarray(0, length) : undefined;
    if (!seen.has(value)) return void seen.add(value);
    if (printed > length) return '';
    if (!starts.has(value)) starts.set(value, firstEntries(value, Math.ceil(length / SHORTEST_ENTRY)));
    return starts.get(value);
  };
  const plugin: NewPlugin = {
    test(value: unknown): boolean {
      standIn = isResultOfToJson && Buffer.isBuffer(value) ? undefined : shorter(value);
      isResultOfToJson = standIn === undefined && typeof value === 'object' && value !== null && 'toJSON' in value;
      if (standIn === undefined) printed += typeof value === 'string' ? value.length + 2 : 1;
      return standIn !== undefined;
    },
    serialize: (value: unknown, config, indentation, depth, refs, print) =>
      refs.includes(value) ? '[Circular]' : print(standIn, config, indentation, depth, [...refs, value]),
  };

  return (value) => {
    printed = 0;
    isResultOfToJson = false;
    try {
      return prettyFormat().format(value, { ...options, plugins: [plugin] });
    } catch {
      // A getter or toJSON threw, and will again for the next case that has this object.
      seen = new WeakSet();
      return undefined;
    }
  };
}
