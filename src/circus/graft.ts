import type { TreeNode } from '../tree/node';
import type { Mirror } from './mirror';
import type { CircusBlock, CircusTest } from './shapes';
import { sitesLike } from './sites';

/** Puts a block of cases in the place of a parameterized test. */
export function graftCases(template: TreeNode, mirror: Mirror): void {
  const test = mirror.testOf(template);
  const { name, parent } = test;
  const block: CircusBlock = {
    type: 'describeBlock',
    children: [],
    hooks: [],
    mode: parent.mode,
    name,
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
  parent.children[parent.children.indexOf(test)] = block;
  parent.tests = parent.tests.filter((each) => each !== test);
  mirror.pair(block, template);
}
