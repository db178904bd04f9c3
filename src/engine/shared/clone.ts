/* A run fixture's value is made in Jest's main process, and goes to each file as a structured clone. */
import { types } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { kindOf } from '../../support/errors/misuse';
import type { Realm } from '../../support/system/realm';

type Part = readonly [path: string, value: unknown];

/** The kinds whose contents a clone keeps without our looking at them. */
function isClonedWhole(value: object): boolean {
  const { isDate, isRegExp, isNativeError, isArrayBuffer, isArrayBufferView, isBoxedPrimitive } = types;
  return [isDate, isRegExp, isNativeError, isArrayBuffer, isArrayBufferView, isBoxedPrimitive].some((is) => is(value));
}

function partsOf(value: object, path: string): Part[] {
  if (isClonedWhole(value)) return [];
  if (types.isSet(value)) return [...value].map((member, index) => [`[...${path}][${index}]`, member]);
  if (types.isMap(value)) {
    return [...value].flatMap(([key, member], index): Part[] => [
      [`[...${path}.keys()][${index}]`, key],
      [`[...${path}.values()][${index}]`, member],
    ]);
  }
  const step = (key: string): string =>
    Array.isArray(value) ? `[${key}]` : /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return Object.entries(value).map(([key, member]) => [path + step(key), member]);
}

/** Calls `visit` for a value and all that is in it, until it returns something. */
function findInParts<T>(value: unknown, visit: (part: unknown, path: string) => T | undefined): T | undefined {
  const seen = new Set<unknown>();
  const parts: Part[] = [['value', value]];
  for (const [path, part] of parts) {
    if (seen.has(part)) continue;
    const found = visit(part, path);
    if (found !== undefined) return found;
    if (typeof part !== 'object' || part === null) continue;
    seen.add(part);
    for (const inner of partsOf(part, path)) parts.push(inner);
  }
  return undefined;
}

/** A clone of such an object would be made without complaint, and then lack what the tests need. */
function hasMethods(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return false;
  return Object.getOwnPropertyNames(prototype).some((name) => name !== 'constructor') || hasMethods(prototype);
}

function whatCannotBeCloned(part: unknown): string | undefined {
  if (typeof part === 'function' || typeof part === 'symbol') return kindOf(part);
  if (typeof part !== 'object' || part === null) return undefined;
  if (types.isProxy(part)) return 'a proxy';
  if (types.isModuleNamespaceObject(part)) return 'a module';
  if (isClonedWhole(part) || Array.isArray(part) || types.isMap(part) || types.isSet(part)) return undefined;
  return hasMethods(part) ? `an instance of ${part.constructor?.name || 'a class'}` : undefined;
}

export function toBytes(value: unknown): Uint8Array {
  const problem = findInParts(value, (part, path) => {
    const what = whatCannotBeCloned(part);
    return what && `${path} is ${what}`;
  });
  if (problem === undefined) return serialize(value);
  throw new Error(
    `its ${problem}, which cannot be cloned for the workers. Return plain data, such as a URL as text, ` +
      "and make the live object from that in a fixture with scope 'file'.",
  );
}

/** A new copy of the value. With a `realm`, it is made of that realm's arrays, objects and so on. */
export function fromBytes(bytes: Uint8Array, realm?: Realm): unknown {
  // Buffers in the copy would otherwise be views of `bytes` itself.
  const value: unknown = deserialize(Uint8Array.from(bytes));
  if (!realm) return value;
  findInParts(value, (part) => {
    if (typeof part !== 'object' || part === null) return;
    const { name } = (Object.getPrototypeOf(part) as object).constructor;
    const own = Reflect.get(realm, name) as { prototype: object } | undefined;
    if (own) Object.setPrototypeOf(part, own.prototype);
  });
  return value;
}
