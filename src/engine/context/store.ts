import type { Fixture, Store } from '../../api/annotations/types';
import type { AttemptRecord } from '../state/attempt-record';
import { pathTo } from '../state/plan';
import { disposerOf } from '../state/resources';

/** `attempt` is asked at each use, since the user may keep a store from one attempt to the next. */
export function storeOf(attempt: () => AttemptRecord, namespace: unknown, fixture: Fixture | undefined): Store {
  const find = (key: unknown): { value: unknown } | undefined =>
    pathTo(attempt())
      .map((level) => level.resources?.stores.get(namespace)?.get(key))
      .findLast((entry) => entry !== undefined);

  const remove = <Value>(key: unknown): Value | undefined => {
    const { resources } = attempt();
    const entries = resources?.stores.get(namespace);
    const entry = entries?.get(key);
    entries?.delete(key);
    if (entry?.closer) resources?.closers.delete(entry.closer);
    return entry?.value as Value | undefined;
  };

  const set = (key: unknown, value: unknown): void => {
    remove(key);
    const resources = attempt().openResources();
    if (!resources.stores.has(namespace)) resources.stores.set(namespace, new Map());
    const close = disposerOf(value, attempt().plan.file.realm);
    const closer = close && resources.addCloser({ what: 'a stored value', fixture, close });
    resources.stores.get(namespace)?.set(key, { value, closer, fixture });
  };

  return {
    get: <Value>(key: unknown): Value | undefined => find(key)?.value as Value | undefined,
    has: (key) => find(key) !== undefined,
    set,
    getOrCompute<Value>(key: unknown, compute: () => Value): Value {
      if (!find(key)) set(key, compute());
      return find(key)?.value as Value;
    },
    delete: remove,
  };
}
