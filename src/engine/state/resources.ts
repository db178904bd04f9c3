import type { Fixture } from '../../api/annotations/types';
import type { Realm } from '../../support/system/realm';

interface Closer {
  /** Names it when it hangs. */
  readonly what: string;
  close(): unknown;
}

/** What one test attempt, block or file has opened. */
export interface Resources {
  /** In the order opened. */
  readonly closers: Set<Closer>;
  readonly stores: Map<unknown, Map<unknown, { value: unknown; closer: Closer | undefined }>>;
  readonly fixtures: Map<Fixture, Promise<unknown>>;
}

export function resourcesOf(owner: { resources: Resources | undefined }): Resources {
  return (owner.resources ??= { closers: new Set(), stores: new Map(), fixtures: new Map() });
}

/** Arranges for a disposable value to be closed with `resources`. */
export function closeWith(resources: Resources, what: string, value: unknown, realm: Realm): Closer | undefined {
  const holder = Object(value) as Record<symbol, unknown>;
  // Before Node 24 these symbols are polyfills, which differ between Node, the sandbox and compilers.
  const keys = (['asyncDispose', 'dispose'] as const).flatMap((name) => [
    realm.Symbol[name],
    Symbol[name],
    Symbol.for(`Symbol.${name}`),
  ]);
  const dispose = keys.map((key) => holder[key]).find((member) => typeof member === 'function');
  if (!dispose) return undefined;
  const closer = { what, close: (): unknown => dispose.call(value) };
  resources.closers.add(closer);
  return closer;
}
