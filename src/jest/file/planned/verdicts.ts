import type { TreeNode, Verdict } from '../../../engine/state/plan';
import { entryAt } from '../circus/errors';
import type { Mirror } from './planned-tree';
import type { CircusTest } from '../circus/shapes';

/** Makes circus skip or fail each test beneath `node` that has a verdict and has not had it applied. */
export function enforceVerdicts(node: TreeNode, mirror: Mirror): void {
  for (const leaf of node.leaves()) {
    const test = mirror.testOf(leaf);
    // A test that a hook has failed stays failed.
    if (!leaf.verdict || test.errors.length > 0) continue;
    // Each test is marked: a block's mode does not reach nested blocks, todos or concurrent tests.
    if (leaf.verdict.outcome !== 'failed') test.mode = 'skip';
    else {
      test.errors.push(entryAt(leaf.verdict.error, test.asyncError));
      test.concurrent = false;
      if (test.mode === 'todo') test.mode = 'only';
    }
  }
}

/** Verdicts that are reached while tests run. Unlike the plan's, they are taken back when Jest 30 retries a block. */
export class LateVerdicts {
  private readonly before = new Map<TreeNode, Pick<CircusTest, 'mode' | 'concurrent'> | undefined>();

  constructor(private readonly mirror: Mirror) {}

  give(node: TreeNode, verdict: Verdict): void {
    for (const each of node.all().filter((other) => !other.verdict)) {
      const test = each.isLeaf ? this.mirror.testOf(each) : undefined;
      this.before.set(each, test && { mode: test.mode, concurrent: test.concurrent });
      each.verdict = verdict;
    }
    enforceVerdicts(node, this.mirror);
  }

  takeBack(block: TreeNode): void {
    for (const each of block.all()) {
      each.outcome = undefined;
      if (!this.before.has(each)) continue;
      Object.assign(this.mirror.originalOf(each), this.before.get(each));
      each.verdict = undefined;
      this.before.delete(each);
    }
  }
}
