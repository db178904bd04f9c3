import { abortOf, wasHeeded } from '../../../support/errors/abort';
import { placesOf } from '../../../support/errors/stack';
import type { TestFile } from '../../../api/test-file/test-file';
import { unmocked } from '../../../support/loading/unmocked';
import type { TreeNode } from '../../../engine/state/plan';

interface ThrownAbort {
  readonly signal: Error;
  /** Missing in a source, a `beforeAll` or `afterAll` hook, or as the file loads. */
  readonly test: TreeNode | undefined;
  readonly attempt: number | undefined;
}

/** An assumption skips its test by throwing, so `toThrow` or a `catch` can stop it. The summary must then say so. */
export class CaughtAborts {
  private readonly thrown: ThrownAbort[] = [];

  note(signal: Error, test: TreeNode | undefined): void {
    this.thrown.push({ signal, test, attempt: test?.attempt });
  }

  warn(file: TestFile): void {
    for (const { signal, test, attempt } of this.thrown.splice(0)) {
      const wentOn = test ? test.outcome === 'passed' && test.attempt === attempt : !wasHeeded(signal);
      if (!wentOn) continue;
      const place = test ? undefined : unmocked(() => placesOf(signal)).find((each) => each.file === file.path);
      const where = test ? `"${test.fullName}" passed` : `the file went on${place ? ` past line ${place.line}` : ''}`;
      file.warn(
        `${where} although an assumption failed: ${abortOf(signal)?.reason}. ` +
          'Something caught its error. Make the assumption outside toThrow, rejects and try.',
      );
    }
  }
}
