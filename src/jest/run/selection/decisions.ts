import type { Test, TestContext } from '@jest/test-result';
import { resolveTagFilter } from '../../../settings/resolve';
import { lazy } from '../../../support/loading/lazy';
import { RUNNER } from '../../config/presets';
import { settingsIfValid } from '../run-files';
import type { FileDecision, FileFilter } from './file-filter';

const fileFilter = lazy((): typeof import('./file-filter') => require('./file-filter'));

function hasTagFilter({ config }: TestContext): boolean {
  try {
    return resolveTagFilter(config.testEnvironmentOptions['jupiter'], process.env) !== undefined;
  } catch {
    return false;
  }
}

function filterOf(context: TestContext, projects: readonly TestContext[]): FileFilter | undefined {
  // Under another testRunner, the filter may not apply at all.
  if (context.config.testRunner !== RUNNER || !hasTagFilter(context)) return undefined;
  const settings = settingsIfValid(context.config, context.config.rootDir);
  return settings?.tags && new (fileFilter().FileFilter)(context, projects, settings, settings.tags);
}

/** A decision for each file whose project has a tag filter. Nothing is kept, as watch mode may change any file. */
export function decideOnFiles(tests: readonly Test[]): Map<Test, FileDecision> {
  const projects = [...new Set(tests.map(({ context }) => context))];
  const filters = new Map(projects.map((each) => [each, filterOf(each, projects)]));
  const decisions = new Map<Test, FileDecision>();
  for (const test of tests) {
    const decision = filters.get(test.context)?.decide(test);
    if (decision) decisions.set(test, decision);
  }
  return decisions;
}
