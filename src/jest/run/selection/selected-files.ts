import type { AssertionResult, Test, TestResult } from '@jest/test-result';
import type { WithNotes, WithResult } from '../../../engine/results/types';
import { notLoadedResult } from '../../not-loaded';
import { decideOnFiles } from './decisions';
import type { FileDecision } from './file-filter';

/** Divides a runner's files into those to load, and those to answer for without a worker or an environment. */
export class SelectedFiles {
  readonly toLoad: Test[];
  private readonly decisions: ReadonlyMap<Test, FileDecision>;

  constructor(tests: Test[]) {
    this.decisions = decideOnFiles(tests);
    this.toLoad = tests.filter((test) => !this.decisions.get(test)?.ruledOut);
  }

  *notLoaded(): Iterable<[Test, TestResult]> {
    for (const [test, { ruledOut }] of this.decisions) {
      if (ruledOut) yield [test, notLoadedResult(test.context.config, test.path, ruledOut)];
    }
  }

  /** Adds what the summary should say of the scan. A tag that it missed here may have cost another file its run. */
  addScanNotes(test: Test, result: TestResult & WithNotes): void {
    const { scanGaveUp, foresaw } = this.decisions.get(test) ?? {};
    if (!result.jupiter || !(scanGaveUp ?? foresaw)) return;
    const tags = new Set(
      result.testResults.flatMap(({ jupiter }: AssertionResult & WithResult) => jupiter?.tags ?? []),
    );
    const warnings = [...tags]
      .filter((tag) => foresaw && !foresaw(tag))
      .map(
        (tag) => `the scan did not foresee its tag "${tag}", and may miss it in other files. Use --load-every-file.`,
      );
    result.jupiter = {
      ...result.jupiter,
      scanGaveUp,
      warnings: [...new Set([...result.jupiter.warnings, ...warnings])],
    };
  }
}
