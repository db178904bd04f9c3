import type { TreeNode } from '../../../engine/state/plan';
import type { Mirror } from './planned-tree';
import type { CircusBlock, CircusTest } from '../circus/shapes';
import { sitesLike } from '../circus/declaration-error';

function blockOfCases(template: TreeNode, mirror: Mirror): CircusBlock {
  const test = mirror.testOf(template);
  const { parent } = test;
  const block: CircusBlock = {
    type: 'describeBlock',
    children: [],
    hooks: [],
    mode: parent.mode,
    name: template.name,
    parent,
    tests: [],
  };
  const newSite = sitesLike(test.asyncError);
  block.tests = template.children.map((node) => {
    const copy: CircusTest = {
      ...test,
      name: node.name,
      parent: block,
      asyncError: newSite(),
      errors: [],
      retryReasons: [],
    };
    if (test.unhandledRejectionErrorByPromise) copy.unhandledRejectionErrorByPromise = new Map();
    mirror.pair(copy, node);
    return copy;
  });
  block.children = [...block.tests];
  mirror.pair(block, template);
  return block;
}

export function hasCases(node: TreeNode): boolean {
  return node.declaredAs === 'test' && !node.isLeaf;
}

/** Puts a block of cases in the place of each parameterized test of a block. */
export function graftCases(node: TreeNode, mirror: Mirror): void {
  if (!node.children.some(hasCases)) return;
  const block = mirror.originalOf(node) as CircusBlock;
  block.tests = block.tests.filter((test) => !hasCases(mirror.nodeOf(test)));
  block.children = node.children.map((child) =>
    hasCases(child) ? blockOfCases(child, mirror) : mirror.originalOf(child),
  );
}
