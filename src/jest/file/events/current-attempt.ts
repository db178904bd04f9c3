import { types } from 'node:util';
import { runningTest } from '../../../engine/execution/execution';
import type { TreeNode } from '../../../engine/state/plan';
import { withLength } from '../declaring/each-rows';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import type { OwnRuns } from '../extended/extended-tests';
import type { CircusTest } from '../circus/shapes';

/** Finds the running test without wrapping its function, which would show in its stack traces. */
export class CurrentTest {
  private readonly concurrentByName = new Map<string, TreeNode>();

  /** Not circus's own note of it, which a concurrent test can overwrite and a skipped one can outstay. */
  private inSequence: TreeNode | undefined;

  constructor(
    private readonly jest: JestFile,
    private readonly mirror: Mirror,
  ) {}

  /** Older Jest knows a concurrent test by name alone, so only those that share a name are wrapped. */
  indexConcurrentTests(ownRuns: OwnRuns): void {
    if (this.jest.globals.expect.getState().currentTestIdentity) return;
    for (const leaf of this.mirror.root.leaves()) {
      const test = this.mirror.testOf(leaf);
      const { fn } = test;
      if (!leaf.concurrent || ownRuns.has(test)) continue;
      if (!this.concurrentByName.has(leaf.fullName)) this.concurrentByName.set(leaf.fullName, leaf);
      else if (!types.isGeneratorFunction(fn))
        test.fn = withLength((...done) => runningTest.run(leaf, fn, ...done), fn.length);
    }
  }

  started(test: CircusTest): void {
    const node = this.mirror.nodeOf(test);
    if (!node.concurrent) this.inSequence = node;
  }

  done(test: CircusTest): void {
    if (this.inSequence === this.mirror.nodeOf(test)) this.inSequence = undefined;
  }

  find(): TreeNode | undefined {
    const stored = runningTest.getStore();
    if (stored?.file === this.jest.file) return stored;
    const { currentTestIdentity, currentConcurrentTestName } = this.jest.globals.expect.getState();
    const identified = currentTestIdentity?.();
    if (identified?.concurrent) return this.mirror.nodeOf(identified);
    const named = this.concurrentByName.get(currentConcurrentTestName?.() ?? '');
    if (named) return named;
    return this.inSequence;
  }
}
