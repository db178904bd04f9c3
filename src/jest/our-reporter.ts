import type { Config } from '@jest/types';

const REPORTER = require.resolve('../entries/reporter');

/** The options of our reporter, or `undefined` when the run does not have it. */
export function reporterOptions({ reporters }: Config.GlobalConfig): Record<string, unknown> | undefined {
  const entry = reporters?.find(([path]) => path === REPORTER);
  return entry && (entry[1] ?? {});
}
