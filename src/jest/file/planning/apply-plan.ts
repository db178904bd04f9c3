import { types } from 'node:util';
import type { AnyFunction } from '../../../api/test-file/runner';
import { isExtended } from '../../../engine/execution/test-run';
import { hasOrder, inRunOrder } from '../../../engine/planning/order/order';
import { isAnnotated } from '../../../engine/state/applied';
import type { Plan } from '../../../engine/state/plan';
import { unlessDebugging } from '../../../support/async/deadline';
import { withLength } from '../../../support/system/with-length';
import type { CircusBlock, CircusNode, CircusTest } from '../../internals/circus/shapes';
import { setCall, setConcurrent } from '../../internals/circus/tests';
import { blockOfCopies, keepSorted, renameNode, setChildren } from '../../internals/circus/tree';
import { padded } from '../running/invoke';
import type { TakenOverTests } from '../running/taken-over-tests';
import type { PlannedTree } from './planned-tree';

interface Parts {
  readonly tree: PlannedTree;
  readonly takenOver: TakenOverTests;
  /** Whether we must run even the concurrent tests that have no annotation. */
  readonly runsConcurrentTests: boolean;
  /** Called just before circus's call of a test with arguments reaches the user's function. */
  readonly beforeCall: () => void;
}

/** Circus keeps this function after the file has ended, so it finds its plan in `tree` rather than hold on to it. */
function withArguments(
  test: CircusTest,
  countBeforeDone: number | undefined,
  { tree, beforeCall }: Parts,
): AnyFunction {
  const { fn } = test;
  const call = function (this: unknown, ...done: unknown[]): unknown {
    const attempt = tree.attemptAt(test);
    beforeCall();
    const args = countBeforeDone === undefined ? attempt.args : padded(attempt.args, countBeforeDone);
    return fn.call(this, ...args, ...done);
  };
  return countBeforeDone === undefined ? call : withLength(call, 1);
}

function prepareTest(plan: Plan, parts: Parts): void {
  const { tree, takenOver } = parts;
  const test = tree.testOf(plan);
  const { argumentCount, applied, concurrent } = plan;
  const takesDone = test.fn.length > argumentCount + applied.fixtures.length;
  setCall(test, { timeout: test.timeout || unlessDebugging(plan.options.timeout) });
  setConcurrent(test, concurrent);
  const isGeneratorCase = argumentCount > 0 && types.isGeneratorFunction(test.fn);
  if (isExtended(plan) || concurrent || isGeneratorCase) {
    takenOver.takeOver(plan, test, takesDone);
  } else if (argumentCount > 0) {
    setCall(test, { fn: withArguments(test, takesDone ? argumentCount : undefined, parts) });
  }
}

function isTestWithCases({ declared, isLeaf }: Plan): boolean {
  return declared.kind === 'test' && !isLeaf;
}

function blockOfCases(test: Plan, tree: PlannedTree): CircusBlock {
  const block = blockOfCopies(
    tree.testOf(test),
    test.name,
    test.children.map(({ name }) => name),
  );
  test.children.forEach((plan, position) => tree.pair(block.children[position] as CircusNode, plan));
  tree.pair(block, test);
  return block;
}

/** Puts a block of cases in the place of each parameterized test of a block. */
function insertCases(plan: Plan, tree: PlannedTree): void {
  if (!plan.children.some(isTestWithCases)) return;
  setChildren(
    tree.blockOf(plan),
    plan.children.map((child) => (isTestWithCases(child) ? blockOfCases(child, tree) : tree.nodeOf(child))),
  );
}

/** Changes circus's tree to do what the plan says. Other tests are left as they are. */
export function applyPlan(plan: Plan, parts: Parts): void {
  const { tree } = parts;
  const needsPreparing = (test: Plan): boolean =>
    isAnnotated(test) || test.declared.args.length > 0 || (test.concurrent && parts.runsConcurrentTests);
  if (plan.parent) renameNode(tree.nodeOf(plan), plan.name);
  insertCases(plan, tree);
  for (const child of plan.children) {
    if (!isTestWithCases(plan)) applyPlan(child, parts);
    const willRun = child.isLeaf && !child.verdict && !child.declared.mode;
    if (willRun && needsPreparing(child)) prepareTest(child, parts);
  }
  if (plan.isLeaf || !hasOrder(plan)) return;
  const plansOf = (nodes: readonly CircusNode[]): Plan[] => nodes.map((node) => tree.planOf(node));
  keepSorted(tree.blockOf(plan), (nodes) => inRunOrder(plan, plansOf(nodes)).map((child) => tree.nodeOf(child)));
}
