/* The keys of a config that belong to the whole run. Jest warns of them in a project. */
import type { Config } from '@jest/types';
import { pathsBy } from '../../settings/report-paths';
import { resolveTagFilter } from '../../settings/resolve';
import type { JupiterSettings } from '../../settings/types';
import { defaultReporter } from '../internals/default-reporter';
import { startOfJest } from '../internals/phases';
import { rememberProjects } from './known-projects';
import { REPORTER, SEQUENCER } from './presets';

type JestConfig = Config.InitialOptions;

/** For each list of reporters that we made, the one that was written. */
const writtenReporters = new WeakMap<object, JestConfig['reporters']>();

/** The latest config that has named its projects by path. Jest reads those next. */
let root: { readonly file: string | undefined; readonly jestStart: number } | undefined;

/** Whether the config in this file is being read as a project of a root that has wired the run already. */
export function isUnderRoot(file: string | undefined): boolean {
  return root !== undefined && root.file !== file && root.jestStart === startOfJest();
}

/** Not at once: a project's config may be importing the root's, for something that they share, in order to run alone. */
export function noteRoot(file: string | undefined): void {
  queueMicrotask(() => (root = { file, jestStart: startOfJest() }));
}

/** For a config that was wired to run alone, and that a root has taken as an inline project. */
export function unwireRun(project: JestConfig): JestConfig {
  if (!project.reporters || !writtenReporters.has(project.reporters)) return project;
  const { reporters, testSequencer, ...rest } = project;
  const written = writtenReporters.get(reporters);
  return { ...rest, ...(written && { reporters: written }), ...(testSequencer !== SEQUENCER && { testSequencer }) };
}

/** Adds what belongs to the whole run, to a config whose projects are wired. */
export function wireRun(wired: JestConfig, preset: JestConfig, rootSettings: JupiterSettings | undefined): JestConfig {
  const { reporters = [defaultReporter()], testSequencer } = { ...preset, ...wired };
  const isOurs = (reporter: (typeof reporters)[number]): boolean =>
    [REPORTER, 'jest-jupiter/reporter'].includes([reporter].flat()[0] as string);
  const given = reporters.find(isOurs);
  // Projects that are named by path get the report settings through the reporter.
  const paths =
    wired.projects?.some((project) => typeof project === 'string') && pathsBy((kind) => rootSettings?.[kind]);
  const ours: (typeof reporters)[number] = paths
    ? [REPORTER, { ...paths, ...(Array.isArray(given) && given[1]) }]
    : (given ?? REPORTER);

  if (testSequencer && testSequencer !== SEQUENCER) {
    const all: (string | JestConfig)[] = wired.projects ?? [wired];
    const projects = all.filter((project) => typeof project !== 'string');
    for (const { testEnvironmentOptions } of projects)
      resolveTagFilter(testEnvironmentOptions?.['jupiter'], process.env);
    if (projects.length > 0) rememberProjects(projects);
  }
  const withOurs = [...reporters.filter((each) => !isOurs(each)), ours];
  writtenReporters.set(withOurs, unwireRun(wired).reporters);
  return { ...wired, reporters: withOurs, testSequencer: testSequencer ?? SEQUENCER };
}
