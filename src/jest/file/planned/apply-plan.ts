import { types } from 'node:util';
import { needsOwnRun } from '../../../engine/execution/test-run';
import type { AnyFunction } from '../../../api/test-file/runner';
import { hasOrder, inRunOrder } from '../../../engine/planning/order/order';
import { counted } from '../../../support/text/lines';
import { isAnnotated } from '../../../engine/state/applied';
import type { TreeNode } from '../../../engine/state/plan';
import { failure } from '../../../engine/state/verdict';
import { withLength } from '../declaring/each-rows';
import { graftCases, hasCases } from './insert-cases';
import { padded } from '../extended/invoke';
import type { Mirror } from './planned-tree';
import type { OwnRuns } from '../extended/extended-tests';
import type { CircusBlock, CircusNode, CircusTest } from '../circus/shapes';

/** `--randomize` shuffles by assigning to `children`, after which the order is put right again. */
function keepInOrder(node: TreeNode, mirror: Mirror): void {
  const block = mirror.originalOf(node) as CircusBlock;
  let children: CircusNode[] = [];
  const set = (given: CircusNode[]): void => {
    const nodes = given.map((child) => mirror.nodeOf(child));
    children = inRunOrder(node, nodes).map((child) => mirror.originalOf(child));
  };
  set(block.children);
  Object.defineProperty(block, 'children', { get: () => children, set, enumerable: true, configurable: true });
}

function withArguments(fn: AnyFunction, args: readonly unknown[], takesDone: boolean): AnyFunction {
  const call = function (this: unknown, ...done: unknown[]): unknown {
    return fn.call(this, ...args, ...done);
  };
  return takesDone ? withLength(call, 1) : call;
}

/** `widest` is the most arguments that any case of the test has: a short row must not turn a parameter into `done`. */
function prepareTest(leaf: TreeNode, test: CircusTest, widest: number, ownRuns: OwnRuns): void {
  const given = widest + leaf.applied.fixtures.length;
  const takesDone = test.fn.length > given;
  if (test.fn.length > given + 1 && (leaf.data || given > 0)) {
    const problem = `This test's function has ${counted(test.fn.length, 'parameter')}, but gets ${counted(given, 'value')}`;
    leaf.verdict = failure(new Error(`${problem} and then done. Remove parameters, or add values.`));
    return;
  }
  test.timeout ||= leaf.options.timeout;
  test.concurrent = leaf.concurrent;
  const hasArguments = leaf.args.length > 0 || widest > 0;
  if (needsOwnRun(leaf) || leaf.concurrent || (hasArguments && types.isGeneratorFunction(test.fn))) {
    ownRuns.takeOver(leaf, test, takesDone, widest);
  } else if (hasArguments) {
    test.fn = withArguments(test.fn, takesDone ? padded(leaf.args, widest) : leaf.args, takesDone);
  }
}

/** Changes circus's tree to do what the plan says. Tests with no annotations are left as they are. */
export function applyPlan(node: TreeNode, mirror: Mirror, ownRuns: OwnRuns): void {
  if (node.parent) mirror.originalOf(node).name = node.name;
  const isTemplate = hasCases(node);
  graftCases(node, mirror);
  const widest = isTemplate ? node.children.reduce((most, { args }) => Math.max(most, args.length), 0) : 0;
  for (const child of node.children) {
    if (!isTemplate) applyPlan(child, mirror, ownRuns);
    if (!child.isLeaf || child.verdict || child.mode || !(isAnnotated(child) || child.args.length > 0)) continue;
    prepareTest(child, mirror.testOf(child), Math.max(widest, child.args.length), ownRuns);
  }
  if (!node.isLeaf && hasOrder(node)) keepInOrder(node, mirror);
}
