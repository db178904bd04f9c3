import { partsOf } from '../../api/annotations/annotation';
import { isDefinedFactory } from '../../api/annotations/define';
import { checkFunction } from '../../support/errors/checks';
import type { TreeNode } from '../state/plan';

const NO_ATTRIBUTES = Object.freeze({});

/** The attributes of each annotation that `factory` made and that `node` sees, outermost first. */
export function findAttributes(node: TreeNode, factory: { name: string }): object[] {
  checkFunction('findAnnotation', "the annotation's factory, uncalled", factory);
  const isDefined = isDefinedFactory(factory);
  return node.applied.present.flatMap(({ annotation, owner }) => {
    const parts = partsOf(annotation);
    const isMatch = isDefined ? parts.factory === factory : !parts.factory && annotation.name === factory.name;
    // A case is its test or block, run once.
    const isVisible = parts.inherited !== false || owner === node || (node.data !== undefined && owner === node.parent);
    return isMatch && isVisible ? [parts.attributes ?? NO_ATTRIBUTES] : [];
  });
}
