import type { TestContext } from '@jest/test-result';
import type { UnmatchedGlob } from '../../../reports/run';
import { globCovers } from '../../../settings/tags/of-file';
import type { Settings } from '../../../settings/types';
import { projectPath } from '../../../support/text/paths';
import { testFileMatcher } from '../test-files';

/** The globs of `fileTags` that match no test file, whether in this run or not, of any project that has them. */
export function unmatchedGlobs(projects: readonly (readonly [TestContext, Settings])[]): UnmatchedGlob[] {
  const matched = new Set<string>();
  const all: UnmatchedGlob[] = [];
  for (const [context, { fileTags, strict }] of projects) {
    const testFiles = context.hasteFS.getAllFiles().filter(testFileMatcher(context));
    const paths = testFiles.map((path) => projectPath(context.config.rootDir, path));
    for (const [tag, globs] of fileTags) {
      for (const glob of globs) {
        all.push({ tag, glob, strict });
        if (paths.some((path) => globCovers(glob, path))) matched.add(glob);
      }
    }
  }
  return all.filter(({ glob }) => !matched.has(glob));
}
