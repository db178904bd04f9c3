import type { Store } from '../../api/annotations/types';
import type { Instance } from '../fixtures/instance';
import type { AttemptRecord, AttemptRequest } from '../state/attempt-record';
import { pathTo } from '../state/plan';

/** `attempt` is asked at each use, since the user may keep a store from one attempt to the next. */
export function storeOf(
  attempt: () => AttemptRecord,
  namespace: unknown,
  instance: Instance<AttemptRequest> | undefined,
): Store {
  const find = (key: unknown): { value: unknown } | undefined =>
    pathTo(attempt())
      .map((level) => level.scope?.stores.get(namespace)?.get(key))
      .findLast((entry) => entry !== undefined);

  const remove = <Value>(key: unknown): Value | undefined => {
    const { scope } = attempt();
    const entries = scope?.stores.get(namespace);
    const entry = entries?.get(key);
    entries?.delete(key);
    if (entry?.closer) {
      // A value is disposed of once, for as long as any key has it.
      const twin = [...(scope?.stores.values() ?? [])]
        .flatMap((store) => [...store.values()])
        .find(({ value }) => value === entry.value);
      if (twin) twin.closer = entry.closer;
      else scope?.release(entry.closer);
    }
    return entry?.value as Value | undefined;
  };

  const set = (key: unknown, value: unknown): void => {
    remove(key);
    const scope = attempt().openScope();
    if (!scope.stores.has(namespace)) scope.stores.set(namespace, new Map());
    const closer = scope.adopt(value, 'a stored value', attempt().plan.file.realm, instance);
    scope.stores.get(namespace)?.set(key, { value, closer, instance });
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
