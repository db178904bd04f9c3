import type { Config } from '@jest/types';

const REPORTER = require.resolve('../entries/reporter');

/** The options of our reporter, or `undefined` when the run does not have it. */
export function reporterOptions({ reporters }: Config.GlobalConfig): Record<string, unknown> | undefined {
  const entry = reporters?.find(([path]) => path === REPORTER);
  return entry && (entry[1] ?? {});
}

/** Jest's own reporters are named by a word, and any other by its path. */
export function hasForeignReporter({ reporters = [] }: Config.GlobalConfig): boolean {
  return reporters.some(([path]) => path !== REPORTER && /[\\/]/.test(path));
}
