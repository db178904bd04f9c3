import { contextOf } from '../context/context';
import { evaluateMetadata, type Metadata } from '../../api/metadata/evaluate';
import type { TreeNode } from '../state/plan';

export function hasMetadata(node: TreeNode): boolean {
  return node.applied.present.some(({ annotation }) => annotation.name === 'xray' || annotation.name === 'meta');
}

/** For a parameterized test with no cases, a value that needs arguments fails rather than say "undefined". */
export function metadataOf(leaf: TreeNode): Promise<Metadata> {
  const context = contextOf(leaf);
  if (!leaf.parameterized) return evaluateMetadata(context);
  const get = (_: unknown, key: string | symbol): unknown => {
    if (key === 'arguments') throw new Error('there are no arguments, since no cases were made.');
    return Reflect.get(context, key);
  };
  return evaluateMetadata(new Proxy<typeof context>(context, { get }));
}
