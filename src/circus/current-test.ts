import { types } from 'node:util';
import { runningTest } from '../execution/stage';
import type { TreeNode } from '../tree/node';
import { withLength } from './each-relay';
import type { JestFile } from './jest-file';
import type { Mirror } from './mirror';
import type { OwnRuns } from './own-runs';

/** Finds the running test without wrapping its function, which would show in its stack traces. */
export class CurrentTest {
  private readonly concurrentByName = new Map<string, TreeNode>();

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

  find(): TreeNode | undefined {
    const stored = runningTest.getStore();
    if (stored?.file === this.jest.file) return stored;
    const { currentTestIdentity, currentConcurrentTestName } = this.jest.globals.expect.getState();
    const identified = currentTestIdentity?.();
    if (identified?.concurrent) return this.mirror.nodeOf(identified);
    const named = this.concurrentByName.get(currentConcurrentTestName?.() ?? '');
    if (named) return named;
    // Jest 29 leaves a skipped test here.
    const test = this.jest.state.currentlyRunningTest;
    return test && test.status !== 'skip' && test.status !== 'todo' ? this.mirror.nodeOf(test) : undefined;
  }
}
