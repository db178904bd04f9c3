import { type AttemptRecord, currentAttempt } from '../../../engine/state/attempt-record';
import type { Plan } from '../../../engine/state/plan';
import type { CircusBlock, CircusNode, CircusTest } from '../../internals/circus/shapes';

/** Finds the plan for one of circus's blocks or tests, and the other way round. */
export class PlannedTree {
  private readonly plans = new Map<CircusNode, Plan>();
  private readonly nodes = new Map<Plan, CircusNode>();

  /** `findPlan` is asked once for each block or test that the user, or a test environment, declared. */
  constructor(private readonly findPlan: (node: CircusNode) => Plan) {}

  pair(node: CircusNode, plan: Plan): Plan {
    this.plans.set(node, plan);
    this.nodes.set(plan, node);
    return plan;
  }

  /** Pairs everything in a block, and returns the block's plan. */
  pairAll(node: CircusNode): Plan {
    const plan = this.planOf(node);
    if (node.type === 'describeBlock') for (const child of node.children) this.pairAll(child);
    return plan;
  }

  /** The current attempt at every block, test and case. */
  allAttempts(): AttemptRecord[] {
    return [...this.nodes.keys()].map(currentAttempt);
  }

  planOf(node: CircusNode): Plan {
    return this.plans.get(node) ?? this.pair(node, this.findPlan(node));
  }

  attemptAt(node: CircusNode): AttemptRecord {
    return currentAttempt(this.planOf(node));
  }

  nodeOf(plan: Plan): CircusNode {
    return this.nodes.get(plan) as CircusNode;
  }

  blockOf(plan: Plan): CircusBlock {
    return this.nodeOf(plan) as CircusBlock;
  }

  testOf(leaf: Plan): CircusTest {
    return this.nodeOf(leaf) as CircusTest;
  }

  /** Lets go of the plans before Jest copies the results, which is when a large file needs the most memory. */
  release(): void {
    this.plans.clear();
    this.nodes.clear();
  }
}
