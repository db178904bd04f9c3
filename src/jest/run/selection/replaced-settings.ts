import type { Config } from '@jest/types';
import { sayNow } from '../../../engine/results/say-now';
import { lazy } from '../../../support/loading/lazy';
import { hasFlag } from '../../../support/system/jest-flags';
import { readConfigsWith } from '../../internals/read-configs';

const withoutFlag = lazy(() => readConfigsWith({ testEnvironmentOptions: undefined }));

const warnOnce = lazy(() => {
  sayNow(
    '--testEnvironmentOptions replaces any settings that the config has under that key, and they could not be read ' +
      'again. Move those options into the config, or add "jupiter" to the flag.',
  );
  return true;
});

/** Puts back the settings that `--testEnvironmentOptions` has replaced. */
export async function restoreSettings(projects: readonly Config.ProjectConfig[]): Promise<void> {
  if (!hasFlag('testEnvironmentOptions')) return;
  for (const { id, testEnvironmentOptions: options } of projects) {
    if ('jupiter' in options) continue;
    const written = (await withoutFlag())?.configs.find((config) => config.id === id)?.testEnvironmentOptions;
    if (!written) warnOnce();
    else if ('jupiter' in written) options['jupiter'] = written['jupiter'];
  }
}
