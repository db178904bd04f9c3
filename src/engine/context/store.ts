import type { Store } from '../../api/annotations/types';
import type { TreeNode } from '../state/plan';
import { closeWith, resourcesOf } from '../state/resources';

export function storeOf(node: TreeNode, namespace: unknown): Store {
  const find = (key: unknown): { value: unknown } | undefined =>
    node
      .path()
      .map((level) => level.resources?.stores.get(namespace)?.get(key))
      .findLast((entry) => entry !== undefined);

  const remove = <Value>(key: unknown): Value | undefined => {
    const entries = node.resources?.stores.get(namespace);
    const entry = entries?.get(key);
    entries?.delete(key);
    if (entry?.closer) node.resources?.closers.delete(entry.closer);
    return entry?.value as Value | undefined;
  };

  const set = (key: unknown, value: unknown): void => {
    remove(key);
    const resources = resourcesOf(node);
    if (!resources.stores.has(namespace)) resources.stores.set(namespace, new Map());
    const closer = closeWith(resources, 'a stored value', value, node.file.realm);
    resources.stores.get(namespace)?.set(key, { value, closer });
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
