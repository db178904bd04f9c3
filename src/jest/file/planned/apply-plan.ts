import { types } from 'node:util';
import type { AnyFunction } from '../../../api/test-file/runner';
import { isExtended } from '../../../engine/execution/test-run';
import { hasOrder, inRunOrder } from '../../../engine/planning/order/order';
import { isAnnotated } from '../../../engine/state/applied';
import type { Plan } from '../../../engine/state/plan';
import type { CircusNode, CircusTest } from '../circus/shapes';
import { withLength } from '../../../support/system/with-length';
import type { ExtendedTests } from '../extended/extended-tests';
import { padded } from '../extended/invoke';
import { insertCases, isTestWithCases } from './insert-cases';
import type { PlannedTree } from './planned-tree';

interface Parts {
  readonly tree: PlannedTree;
  readonly extendedTests: ExtendedTests;
  /** Whether we must run a test ourselves although nothing on it asks for that. */
  readonly takesOver: (test: Plan) => boolean;
  /** Called just before circus's call of a test with arguments reaches the user's function. */
  readonly beforeCall: () => void;
}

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
    return fn.call(
      this,
      ...(countBeforeDone === undefined ? attempt.args : padded(attempt.args, countBeforeDone)),
      ...done,
    );
  };
  return countBeforeDone === undefined ? call : withLength(call, 1);
}

function prepareTest(plan: Plan, parts: Parts): void {
  const { tree, extendedTests } = parts;
  const test = tree.testOf(plan);
  const { argumentCount, applied, concurrent } = plan;
  const takesDone = test.fn.length > argumentCount + applied.fixtures.length;
  test.timeout ||= plan.options.timeout;
  test.concurrent = concurrent;
  const isGeneratorCase = argumentCount > 0 && types.isGeneratorFunction(test.fn);
  if (isExtended(plan) || concurrent || isGeneratorCase || parts.takesOver(plan)) {
    extendedTests.takeOver(plan, test, takesDone);
  } else if (argumentCount > 0) {
    test.fn = withArguments(test, takesDone ? argumentCount : undefined, parts);
  }
}

/** Changes circus's tree to do what the plan says. Other tests are left as they are. */
export function applyPlan(plan: Plan, parts: Parts): void {
  const { tree } = parts;
  if (plan.parent) tree.nodeOf(plan).name = plan.name;
  insertCases(plan, tree);
  for (const child of plan.children) {
    if (!isTestWithCases(plan)) applyPlan(child, parts);
    const willRun = child.isLeaf && !child.verdict && !child.declared.mode;
    if (willRun && (isAnnotated(child) || child.declared.args.length > 0 || parts.takesOver(child)))
      prepareTest(child, parts);
  }
  if (!plan.isLeaf && hasOrder(plan)) keepInOrder(plan, tree);
}
