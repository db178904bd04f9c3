import { type Project, resolveTagFilter } from '../../settings/resolve';
import { matchTags } from '../../settings/tags/match';
import { unknownTagProblem } from '../../settings/tags/names';
import type { JupiterSettings } from '../../settings/types';
import { SWITCHES } from '../../settings/variables';
import { checkText } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';

// On the process, because globalSetup may load a second copy of this module through the project's transform.
const KNOWN = Symbol.for('jest-jupiter.projects');
const holder = process as { [KNOWN]?: readonly unknown[] };

/** Keeps each project's `jupiter` settings for `selectsTag`, which is not handed a config. */
export function rememberProjects(projects: readonly Pick<Project, 'testEnvironmentOptions'>[]): void {
  holder[KNOWN] = projects.map(({ testEnvironmentOptions }) => testEnvironmentOptions?.['jupiter']);
}

/**
 * Tells `globalSetup` whether any test with this tag could run. A test can have other tags too, so only a filter that
 * excludes the tag, such as `!db`, gives `false`.
 * @param projectConfig The second argument of `globalSetup`. It is needed only for a config that has both our preset
 * and its own `testSequencer`, or that has `projects` and no `withJupiter`.
 * @example
 * module.exports = async () => { if (selectsTag('db')) await startDatabase(); };
 */
export function selectsTag(tag: string, projectConfig?: Pick<Project, 'testEnvironmentOptions'>): boolean {
  checkText('selectsTag', 'a tag', tag);
  const known = projectConfig ? [projectConfig.testEnvironmentOptions?.['jupiter']] : holder[KNOWN];
  // With no config in sight, a profile cannot be looked up; starting too much is the safe mistake.
  const env = known ? process.env : { ...process.env, [SWITCHES.profile.variable]: undefined };
  const configs = (known ?? [undefined]) as (JupiterSettings | undefined)[];
  const problems = configs.map((config) => unknownTagProblem([tag], config?.knownTags));
  if (problems.length > 0 && problems.every(Boolean)) throw misuse(`selectsTag: ${problems[0]}`);
  return configs.some((config) => {
    const filter = resolveTagFilter(config, env);
    return !filter || matchTags(filter.expression, [tag], 'any') !== false;
  });
}
