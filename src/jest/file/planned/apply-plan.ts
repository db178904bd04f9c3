import { types } from 'node:util';
import type { AnyFunction } from '../../../api/test-file/runner';
import { continueAsPartOf } from '../../../engine/context/running-attempt';
import { isExtended } from '../../../engine/execution/test-run';
import { hasOrder, inRunOrder } from '../../../engine/planning/order/order';
import { isAnnotated } from '../../../engine/state/applied';
import { currentAttempt } from '../../../engine/state/attempt-record';
import type { Plan } from '../../../engine/state/plan';
import type { CircusNode, CircusTest } from '../circus/shapes';
import { withLength } from '../circus/with-length';
import type { ExtendedTests } from '../extended/extended-tests';
import { padded } from '../extended/invoke';
import { insertCases, isTestWithCases } from './insert-cases';
import type { PlannedTree } from './planned-tree';

/** `--randomize` shuffles by assigning to `children`, after which the order is put right again. */
function keepInOrder(plan: Plan, tree: PlannedTree): void {
  const block = tree.blockOf(plan);
  let children: CircusNode[] = [];
  const set = (given: CircusNode[]): void => {
    const plans = given.map((child) => tree.planOf(child));
    children = inRunOrder(plan, plans).map((child) => tree.nodeOf(child));
  };
  set(block.children);
  Object.defineProperty(block, 'children', { get: () => children, set, enumerable: true, configurable: true });
}

/** Circus outlives our results, so this finds the plan through `tree`, which lets go of it. */
function withArguments(test: CircusTest, tree: PlannedTree, widthBeforeDone: number | undefined): AnyFunction {
  const { fn } = test;
  const call = function (this: unknown, ...done: unknown[]): unknown {
    const attempt = currentAttempt(tree.planOf(test));
    continueAsPartOf(attempt);
    return fn.call(
      this,
      ...(widthBeforeDone === undefined ? attempt.args : padded(attempt.args, widthBeforeDone)),
      ...done,
    );
  };
  return widthBeforeDone === undefined ? call : withLength(call, 1);
}

function prepareTest(plan: Plan, tree: PlannedTree, extendedTests: ExtendedTests): void {
  const test = tree.testOf(plan);
  const { width, applied, concurrent } = plan;
  const takesDone = test.fn.length > width + applied.fixtures.length;
  test.timeout ||= plan.options.timeout;
  test.concurrent = concurrent;
  if (isExtended(plan) || concurrent || (width > 0 && types.isGeneratorFunction(test.fn))) {
    extendedTests.takeOver(plan, test, takesDone);
  } else if (width > 0) {
    test.fn = withArguments(test, tree, takesDone ? width : undefined);
  }
}

/** Changes circus's tree to do what the plan says. Tests with no annotations are left as they are. */
export function applyPlan(plan: Plan, tree: PlannedTree, extendedTests: ExtendedTests): void {
  if (plan.parent) tree.nodeOf(plan).name = plan.name;
  insertCases(plan, tree);
  for (const child of plan.children) {
    if (!isTestWithCases(plan)) applyPlan(child, tree, extendedTests);
    const willRun = child.isLeaf && !child.verdict && !child.declared.mode;
    if (willRun && (isAnnotated(child) || child.declared.args.length > 0)) prepareTest(child, tree, extendedTests);
  }
  if (!plan.isLeaf && hasOrder(plan)) keepInOrder(plan, tree);
}
