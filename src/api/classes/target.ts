/* What a decorator was put on. Standard and experimental decorators say that in different ways. */
import { isRecord } from '../../support/errors/checks';
import type { AnyFunction } from '../test-file/runner';

export type Class = new (...args: unknown[]) => object;
export type Key = string | symbol;

export interface ClassTarget {
  readonly kind: 'class';
  readonly value: Class;
  readonly name: string;
  /** Standard decorators alone can wait for the class's other decorators and its static fields. */
  readonly whenDefined?: (then: (final: Class) => void) => void;
}

export interface MemberTarget {
  readonly kind: 'member';
  readonly key: Key;
  /** Missing for a field, an accessor or a private method. */
  readonly method: AnyFunction | undefined;
  readonly isStatic: boolean;
  /** The prototype, or the class for a static member. A standard decorator is not told it. */
  readonly holder?: object;
}

interface StandardContext {
  readonly kind: string;
  readonly name: Key | undefined;
  readonly static?: boolean;
  readonly private?: boolean;
  addInitializer(initializer: (this: Class) => void): void;
}

function standardTarget(value: unknown, context: StandardContext): ClassTarget | MemberTarget {
  if (context.kind !== 'class') {
    const method = context.kind === 'method' && !context.private ? (value as AnyFunction) : undefined;
    return { kind: 'member', key: context.name as Key, method, isStatic: context.static === true };
  }
  const whenDefined: ClassTarget['whenDefined'] = (then) =>
    context.addInitializer(function () {
      then(this);
    });
  return { kind: 'class', value: value as Class, name: String(context.name ?? ''), whenDefined };
}

/** `undefined` for arguments that no decorator gets. */
export function targetOf([first, second, third]: readonly unknown[]): ClassTarget | MemberTarget | undefined {
  if (isRecord(second) && typeof second['kind'] === 'string')
    return standardTarget(first, second as unknown as StandardContext);
  if (typeof first === 'function' && second === undefined)
    return { kind: 'class', value: first as Class, name: first.name };
  if (Object(first) !== first || (typeof second !== 'string' && typeof second !== 'symbol')) return undefined;
  const { value } = Object(third) as { value?: unknown };
  const method = typeof value === 'function' ? (value as AnyFunction) : undefined;
  return { kind: 'member', key: second, method, isStatic: typeof first === 'function', holder: first as object };
}

export function nameOfKey(key: Key): string {
  return typeof key === 'symbol' ? (key.description ?? '') : key;
}

/** Missing for a member under standard decorators, which cannot reach its class. */
export function knownClassName(target: ClassTarget | MemberTarget): string | undefined {
  if (target.kind === 'class') return target.name;
  const { holder } = target;
  return typeof holder === 'function' ? holder.name : holder?.constructor.name;
}
