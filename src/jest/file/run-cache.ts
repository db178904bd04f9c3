import type { Config } from '@jest/types';
import { resolveSettings } from '../../settings/resolve';
import type { Settings } from '../../settings/types';
import type { Awaitable } from '../../support/async/awaitable';
import { isWorker } from '../internals/packages';

/** What the files of one run share within one process. */
export interface RunCache {
  readonly probes: Map<string, Awaitable<unknown>>;
  readonly settings: Map<string, Settings>;
  readonly printedWarnings: Set<string>;
}

const caches = new WeakMap<object, RunCache>();

/** Jest starts new workers for each run. In band, watch mode gives no sign of a new run, so nothing is shared. */
export function runCache(globalConfig: Config.GlobalConfig): RunCache {
  const run = isWorker() ? process : globalConfig.watch || globalConfig.watchAll ? {} : globalConfig;
  if (!caches.has(run)) caches.set(run, { probes: new Map(), settings: new Map(), printedWarnings: new Set() });
  return caches.get(run) as RunCache;
}

export function cachedSettings({ settings }: RunCache, project: Config.ProjectConfig, runRoot: string): Settings {
  const key = JSON.stringify([project.rootDir, project.testEnvironmentOptions['jupiter']]);
  if (!settings.has(key)) settings.set(key, resolveSettings(project, process.env, runRoot));
  return settings.get(key) as Settings;
}
