import type { Config } from '@jest/types';
import { pathsBy, REPORT_KINDS } from '../../settings/report-paths';
import { resolveTagFilter } from '../../settings/resolve';
import type { JupiterSettings } from '../../settings/types';
import { validateSettings } from '../../settings/validate';
import { andThen, type Awaitable, inTurn, isThenable } from '../../support/async/awaitable';
import { isRecord } from '../../support/errors/checks';
import { kindOf } from '../../support/errors/misuse';
import { stopError } from '../../support/errors/stop';
import { configFolders } from './config-folders';
import { rememberProjects } from './known-projects';
import { presetOf, rootsOfConfig, rootsOfProject } from './other-preset';
import { extractorFor } from './own-extractor';
import { runnerSettings } from './own-runner';
import { REPORTER, RUNNER, SEQUENCER, UNMOCKED } from './presets';

type JestConfig = Config.InitialOptions;

const CIRCUS = /(?:^|[\\/])(?:circus|jest-circus(?:[\\/](?:build[\\/])?runner(?:\.js)?)?|jest-jupiter\/runner)$/;

type Projects = NonNullable<JestConfig['projects']>;

/** Gives the preset of a config, whose `rootDir` is one of `roots`. */
type PresetLoader = typeof presetOf;

function isCircus({ testRunner }: JestConfig): boolean {
  return !testRunner || testRunner === RUNNER || CIRCUS.test(testRunner);
}

/** Jest lets a config's keys replace its preset's, so what we add to must start from the preset's value. */
function wireProject(
  config: JestConfig,
  preset: JestConfig,
  shared: JupiterSettings | undefined,
  roots: readonly string[],
): JestConfig {
  const runners = runnerSettings({ ...preset, ...config });
  const { testRunner, testEnvironmentOptions, unmockedModulePathPatterns = [] } = { ...preset, ...config, ...runners };
  if (!isCircus({ testRunner })) {
    throw stopError(
      `withJupiter cannot replace testRunner "${testRunner}". Keep it, and use 'jest-jupiter/environment' instead.`,
    );
  }
  const wired = {
    ...config,
    ...runners,
    testRunner: RUNNER,
    dependencyExtractor: extractorFor({ ...preset, ...config }, roots),
    unmockedModulePathPatterns: [...new Set([...unmockedModulePathPatterns, UNMOCKED])],
  };
  if (!shared) return wired;
  const own = (testEnvironmentOptions?.['jupiter'] ?? {}) as JupiterSettings;
  const jupiter = { ...shared, ...own };
  for (const key of ['properties', 'profiles', 'fileTags'] as const) {
    if (shared[key] && own[key]) Object.assign(jupiter, { [key]: { ...shared[key], ...own[key] } });
  }
  return { ...wired, testEnvironmentOptions: { ...testEnvironmentOptions, jupiter } };
}

function wireProjects(
  projects: Projects,
  settings: JupiterSettings | undefined,
  folders: readonly string[],
  load: PresetLoader,
): Awaitable<Projects> {
  const unreachable = Object.keys(settings ?? {}).find((name) => !REPORT_KINDS.some((kind) => kind === name));
  return inTurn<Projects[number], Projects[number]>(projects, (project) => {
    if (typeof project !== 'string') {
      const roots = rootsOfProject(project, folders);
      // A project with runners of its own for both files and tests has nothing of ours.
      return andThen(load(project, roots), (preset) => {
        const all = { ...preset, ...project };
        return all.runner && !isCircus(all) ? project : wireProject(project, preset, settings, roots);
      });
    }
    if (unreachable === undefined) return project;
    throw stopError(
      `withJupiter cannot pass "${unreachable}" to the project "${project}", which has its own config. Set it there.`,
    );
  });
}

/** Adds what belongs to the whole run, to a config whose projects are wired. */
function wireRun(wired: JestConfig, preset: JestConfig, rootSettings: JupiterSettings | undefined): JestConfig {
  const { reporters = ['default'], testSequencer } = { ...preset, ...wired };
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
  return {
    ...wired,
    reporters: [...reporters.filter((each) => !isOurs(each)), ours],
    testSequencer: testSequencer ?? SEQUENCER,
  };
}

function wire(
  config: JestConfig,
  settings: JupiterSettings | undefined,
  folders: readonly string[],
  load: PresetLoader,
): Awaitable<JestConfig> {
  if (!isRecord(config as unknown)) throw stopError(`withJupiter expected a Jest config, but got ${kindOf(config)}.`);
  const roots = rootsOfConfig(config, folders);
  return andThen(load(config, roots), (preset) => {
    const { projects, testEnvironmentOptions } = { ...preset, ...config };
    const rootSettings = settings ?? (testEnvironmentOptions?.['jupiter'] as JupiterSettings | undefined);
    if (!projects?.length) return wireRun(wireProject(config, preset, settings, roots), preset, rootSettings);
    return andThen(wireProjects(projects, rootSettings, folders, load), (wired) =>
      wireRun({ ...config, projects: wired }, preset, rootSettings),
    );
  });
}

/**
 * Adds jest-jupiter to a config that has another preset, its own reporters or `projects`.
 * @example
 * module.exports = withJupiter({ preset: 'ts-jest' }, { profiles: { quick: { tags: '!slow' } } });
 */
export function withJupiter(config: JestConfig, settings?: JupiterSettings): JestConfig;
/** Adds jest-jupiter to a config that is made by a function or a promise. */
export function withJupiter(
  config: PromiseLike<JestConfig> | (() => JestConfig | PromiseLike<JestConfig>),
  settings?: JupiterSettings,
): () => Promise<JestConfig>;
export function withJupiter(config: unknown, settings?: JupiterSettings): JestConfig | (() => Promise<JestConfig>) {
  if (settings !== undefined) validateSettings(settings, 'the second argument of withJupiter');
  const folders = configFolders();
  const wireWith = (given: unknown, load: PresetLoader): Awaitable<JestConfig> =>
    wire(given as JestConfig, settings, folders, load);
  if (typeof config === 'function' || isThenable(config)) {
    return async () => wireWith(await (typeof config === 'function' ? config() : config), presetOf);
  }
  const wired = wireWith(config, presetOf);
  // Some presets can only be imported. Jest awaits what a config file exports, and other code still finds a config here.
  return isThenable(wired) ? Object.assign(wired, wireWith(config, () => ({})) as JestConfig) : wired;
}
