/* What decorators leave on classes and methods, for `@Suite` to find. */
import type { Annotation } from '../annotations/types';
import type { DecoratorPlace } from './decorator-place';
import type { Class, Key, MemberTarget } from './target';

export type DecoratorName = 'Suite' | 'Test' | 'Annotate' | 'BeforeAll' | 'AfterAll' | 'BeforeEach' | 'AfterEach';

/** One use of a decorator. */
export interface Mark {
  readonly decorator: DecoratorName;
  readonly title?: string;
  readonly annotations: readonly Annotation[];
  readonly place: DecoratorPlace;
}

export interface MemberMark extends Mark {
  readonly target: MemberTarget;
}

// Registered, since a base class that `setupFiles` loaded was decorated by another copy of this module.
const ON_CLASS = Symbol.for('jest-jupiter.class-marks');
const ON_MEMBERS = Symbol.for('jest-jupiter.member-marks');
const ON_METHOD = Symbol.for('jest-jupiter.method-marks');

function ownValue(holder: object, key: Key): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

function kept<T>(holder: object, key: symbol, empty: T): T {
  if (!Object.hasOwn(holder, key)) Object.defineProperty(holder, key, { value: empty });
  return ownValue(holder, key) as T;
}

/** Decorators are applied from the bottom up, so each goes before the others to keep the written order. */
export function markClass(value: Class, mark: Mark): void {
  kept<Mark[]>(value, ON_CLASS, []).unshift(mark);
}

export function marksOnClass(value: object): readonly Mark[] {
  return (ownValue(value, ON_CLASS) as Mark[] | undefined) ?? [];
}

/** Keeps a mark on the prototype or class if that is known, and otherwise on the method's function. */
export function markMember(mark: MemberMark, holder: object | undefined = mark.target.holder): void {
  const { key, method } = mark.target;
  if (!holder) return void kept<MemberMark[]>(method as object, ON_METHOD, []).unshift(mark);
  const byKey = kept(holder, ON_MEMBERS, new Map<Key, MemberMark[]>());
  byKey.set(key, [mark, ...(byKey.get(key) ?? [])]);
}

export function marksOnMember(holder: object, key: Key): readonly MemberMark[] {
  const value = ownValue(holder, key);
  const onMethod = typeof value === 'function' ? (ownValue(value, ON_METHOD) as MemberMark[] | undefined) : undefined;
  const onHolder = (ownValue(holder, ON_MEMBERS) as Map<Key, MemberMark[]> | undefined)?.get(key);
  return [...(onMethod ?? []).filter(({ target }) => target.key === key), ...(onHolder ?? [])];
}

/** Whether a member holds the very method that its class was written with, as far as the class's source shows. */
function isWrittenIn(owner: object, method: unknown): boolean {
  const sourceOf = (fn: unknown): string => Function.prototype.toString.call(fn);
  return typeof method === 'function' && sourceOf(owner).includes(sourceOf(method));
}

/**
 * Whether a standard decorator was put on this member, before another decorator replaced the method. Nothing but the
 * class's source then links the two: `context.metadata` needs a `Symbol.metadata`, which Node lacks.
 */
export function wasReplacedIn(holder: object, { target, place }: MemberMark): boolean {
  const isStatic = typeof holder === 'function';
  if (target.holder || target.isStatic !== isStatic) return false;
  const owner = isStatic ? holder : holder.constructor;
  if (isWrittenIn(owner, ownValue(holder, target.key)) || !isWrittenIn(owner, target.method)) return false;
  // Two classes may have a method of the same text.
  return [owner.name, undefined].includes(place.className);
}
