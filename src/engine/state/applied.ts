import { partsOf, unfold } from '../../api/annotations/annotation';
import type { Member } from '../../api/annotations/extend-with';
import type { Annotation, Extension, Fixture } from '../../api/annotations/types';
import type { TreeNode } from './plan';

interface Placed {
  readonly annotation: Annotation;
  /** The node that it is written on. */
  readonly owner: TreeNode;
}

/** Everything that applies to one node, outermost first. Nodes that add nothing share their parent's. */
export interface Applied {
  readonly present: readonly Placed[];
  readonly tags: readonly string[];
  readonly extensions: readonly Extension[];
  /** `undefined` keeps the place of a fixture whose `when` does not hold. */
  readonly fixtures: readonly (Fixture | undefined)[];
  /** Every `when` that was reached, whether or not it holds. */
  readonly guards: readonly Annotation[];
}

const NOTHING: Applied = { present: [], tags: [], extensions: [], fixtures: [], guards: [] };

function extend(base: Applied, owner: TreeNode, holds: (guard: Annotation) => boolean): Applied {
  if (owner.annotations.length === 0) return base;
  const present = [...base.present];
  const tags = new Set(base.tags);
  const extensions = new Set(base.extensions);
  const fixtures = [...base.fixtures];
  const guards = [...base.guards];
  const visit = (annotation: Annotation): void => {
    const parts = partsOf(annotation);
    if (parts.guard) guards.push(annotation);
    if (parts.guard && !holds(annotation)) {
      fixtures.push(...unfold([annotation]).flatMap((each) => partsOf(each).fixtures?.map(() => undefined) ?? []));
      return;
    }
    present.push({ annotation, owner });
    parts.tags?.forEach((name) => tags.add(name));
    parts.extensions?.forEach((extension) => extensions.add(extension));
    if (parts.fixtures) fixtures.push(...parts.fixtures);
    parts.children?.forEach(visit);
  };
  owner.annotations.forEach(visit);
  return { present, tags: [...tags], extensions: [...extensions], fixtures, guards };
}

/** Each `when` on the path is answered for this node, whatever the answer was for its parent. */
export function applyWith(node: TreeNode, holds: (guard: Annotation) => boolean): Applied {
  return node.path().reduce((applied, owner) => extend(applied, owner, holds), NOTHING);
}

export function applyStatically(node: TreeNode): Applied {
  const inherited = node.parent?.applied ?? NOTHING;
  return inherited.guards.length > 0 ? applyWith(node, () => false) : extend(inherited, node, () => false);
}

export type With<M extends Member> = Extension & Required<Pick<Extension, M>>;

export function extensionsWith<M extends Member>(node: TreeNode, member: M): With<M>[] {
  return node.applied.extensions.filter((extension): extension is With<M> => extension[member] !== undefined);
}

/** The annotations on a node's path that a `when` may or may not apply. */
export function guardedAnnotations(node: TreeNode): Annotation[] {
  return unfold(node.applied.guards);
}

export function isAnnotated({ applied }: TreeNode): boolean {
  return applied.present.length + applied.guards.length > 0;
}
