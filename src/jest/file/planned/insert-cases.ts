import type { Plan } from '../../../engine/state/plan';
import { copierOf } from '../circus/declaration-error';
import type { CircusBlock, CircusTest } from '../circus/shapes';
import type { PlannedTree } from './planned-tree';

function blockOfCases(parameterized: Plan, tree: PlannedTree): CircusBlock {
  const test = tree.testOf(parameterized);
  const { parent } = test;
  const block: CircusBlock = {
    type: 'describeBlock',
    children: [],
    hooks: [],
    mode: parent.mode,
    name: parameterized.name,
    parent,
    tests: [],
  };
  const copyDeclarationError = copierOf(test.asyncError);
  block.tests = parameterized.children.map((plan) => {
    const copy: CircusTest = {
      ...test,
      name: plan.name,
      parent: block,
      asyncError: copyDeclarationError(),
      errors: [],
      retryReasons: [],
    };
    if (test.unhandledRejectionErrorByPromise) copy.unhandledRejectionErrorByPromise = new Map();
    tree.pair(copy, plan);
    return copy;
  });
  block.children = [...block.tests];
  tree.pair(block, parameterized);
  return block;
}

export function isTestWithCases({ declared, isLeaf }: Plan): boolean {
  return declared.kind === 'test' && !isLeaf;
}

/** Puts a block of cases in the place of each parameterized test of a block. */
export function insertCases(plan: Plan, tree: PlannedTree): void {
  if (!plan.children.some(isTestWithCases)) return;
  const block = tree.blockOf(plan);
  block.tests = block.tests.filter((test) => !isTestWithCases(tree.planOf(test)));
  block.children = plan.children.map((child) =>
    isTestWithCases(child) ? blockOfCases(child, tree) : tree.nodeOf(child),
  );
}
