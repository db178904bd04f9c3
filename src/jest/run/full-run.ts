import type { AggregatedResult } from '@jest/test-result';
import type { Config } from '@jest/types';

/** Whether every file that Jest meant to run did run. */
export function isComplete({ wasInterrupted, testResults, numTotalTestSuites }: AggregatedResult): boolean {
  return !wasInterrupted && testResults.length >= numTotalTestSuites;
}

/** Whether Jest itself left no file or test out. Only then can a setting be said to match nothing. */
export function isFullRun(globalConfig: Config.GlobalConfig, results: AggregatedResult): boolean {
  const { testNamePattern, shard, onlyChanged, onlyFailures, findRelatedTests, filter, testPathPatterns } =
    globalConfig;
  // Jest 29 has one pattern, as a string.
  const byPath = (globalConfig as { testPathPattern?: string }).testPathPattern ?? testPathPatterns?.patterns.join('');
  const byProject = process.argv.some((argument) => /^--(?:select|ignore)-?projects/i.test(argument));
  const narrowing = [testNamePattern, shard, onlyChanged, onlyFailures, findRelatedTests, filter, byPath, byProject];
  return isComplete(results) && !narrowing.some(Boolean);
}
