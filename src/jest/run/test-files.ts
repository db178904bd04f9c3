import type { Test, TestContext } from '@jest/test-result';
import type { Config } from '@jest/types';
import { globsToMatcher } from '../internals/packages';

/** Tells a project's test files from its other files, as Jest does. */
export function testFileMatcher({
  config,
}: {
  readonly config: Pick<Config.ProjectConfig, 'testMatch' | 'testRegex' | 'testPathIgnorePatterns'>;
}): (path: string) => boolean {
  const { testMatch, testRegex, testPathIgnorePatterns } = config;
  const matches = globsToMatcher(testMatch);
  const [wanted, ignored] = [testRegex, testPathIgnorePatterns].map((list) => list.map((each) => new RegExp(each)));
  const anyOf = (patterns: RegExp[] = [], path: string): boolean => patterns.some((pattern) => pattern.test(path));
  return (path) => (testMatch.length > 0 ? matches(path) : anyOf(wanted, path)) && !anyOf(ignored, path);
}

/** What Jest loads before each test file. */
export function setUpFilesOf({ config }: TestContext): string[] {
  return [config.testEnvironment, ...config.setupFiles, ...config.setupFilesAfterEnv, ...config.snapshotSerializers];
}

export function projectsOf(tests: readonly Test[]): Config.ProjectConfig[] {
  return [...new Set(tests.map(({ context }) => context.config))];
}
