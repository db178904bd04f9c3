import type { Config } from '@jest/types';
import { sayNow } from '../../../engine/results/say-now';
import { lazy } from '../../../support/loading/lazy';
import { hasFlag } from '../../../support/system/jest-flags';
import { readConfigsWith } from '../../read-configs';

const withoutFlag = lazy(async (): Promise<readonly Config.ProjectConfig[]> => {
  const read = await readConfigsWith({ testEnvironmentOptions: undefined });
  if (!read) {
    sayNow(
      '--testEnvironmentOptions replaces any settings that the config has under that key, and this program does not ' +
        'let them be read again. Move those options into the config, or add "jupiter" to the flag.',
    );
  }
  return read?.configs ?? [];
});

/** Puts back the settings that `--testEnvironmentOptions` has replaced. Gives a promise only under that flag. */
export function restoreSettings(projects: readonly Config.ProjectConfig[]): Promise<void> | undefined {
  if (!hasFlag('testEnvironmentOptions')) return undefined;
  const bare = projects.filter(({ testEnvironmentOptions }) => !('jupiter' in testEnvironmentOptions));
  if (bare.length === 0) return undefined;
  return withoutFlag().then((written) => {
    for (const { id, testEnvironmentOptions } of bare) {
      const settings = written.find((config) => config.id === id)?.testEnvironmentOptions['jupiter'];
      if (settings !== undefined) testEnvironmentOptions['jupiter'] = settings;
    }
  });
}
