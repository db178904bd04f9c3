import type { Config } from '@jest/types';
import { REPORT_KINDS } from '../../settings/report-paths';
import type { JupiterSettings } from '../../settings/types';
import { validateSettings } from '../../settings/validate';
import { andThen, type Awaitable, inTurn, isThenable } from '../../support/async/awaitable';
import { isRecord } from '../../support/errors/checks';
import { kindOf, stopError } from '../../support/errors/misuse';
import { configFile, configFolders } from './config-folders';
import { presetOf, rootsOfConfig, rootsOfProject } from './other-preset';
import { extractorFor } from './own-extractor';
import { runnerSettings } from './own-runner';
import { RUNNER, UNMOCKED } from './presets';
import { isUnderRoot, noteRoot, unwireRun, wireRun } from './wire-run';

type JestConfig = Config.InitialOptions;

const CIRCUS = /(?:^|[\\/])(?:circus|jest-circus(?:[\\/](?:build[\\/])?runner(?:\.js)?)?|jest-jupiter\/runner)$/;

type Projects = NonNullable<JestConfig['projects']>;

/** Gives the preset of a config, whose `rootDir` is one of `roots`. */
type PresetLoader = typeof presetOf;

/** Where a config is written. */
interface Place {
  readonly file: string | undefined;
  readonly folders: readonly string[];
  readonly isProject: boolean;
}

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
        return all.runner && !isCircus(all) ? project : wireProject(unwireRun(project), preset, settings, roots);
      });
    }
    if (unreachable === undefined) return project;
    throw stopError(
      `withJupiter cannot pass "${unreachable}" to the project "${project}", which has its own config. ` +
        "Remove it from the root's settings, and set it in each project's.",
    );
  });
}

function wire(
  config: JestConfig,
  settings: JupiterSettings | undefined,
  { file, folders, isProject }: Place,
  load: PresetLoader,
): Awaitable<JestConfig> {
  if (!isRecord(config as unknown)) throw stopError(`withJupiter expected a Jest config, but got ${kindOf(config)}.`);
  const roots = rootsOfConfig(config, folders);
  return andThen(load(config, roots), (preset) => {
    const { projects, testEnvironmentOptions } = { ...preset, ...config };
    const rootSettings = settings ?? (testEnvironmentOptions?.['jupiter'] as JupiterSettings | undefined);
    if (!projects?.length) {
      const wired = wireProject(config, preset, settings, roots);
      return isProject ? wired : wireRun(wired, preset, rootSettings);
    }
    if (projects.some((project) => typeof project === 'string')) noteRoot(file);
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
  const file = configFile();
  const place = { file, folders: configFolders(), isProject: isUnderRoot(file) };
  const wireWith = (given: unknown, load: PresetLoader): Awaitable<JestConfig> =>
    wire(given as JestConfig, settings, place, load);
  if (typeof config === 'function' || isThenable(config)) {
    return async () => wireWith(await (typeof config === 'function' ? config() : config), presetOf);
  }
  const wired = wireWith(config, presetOf);
  // Some presets can only be imported. Jest awaits what a config file exports, and other code still finds a config here.
  return isThenable(wired) ? Object.assign(wired, wireWith(config, () => ({})) as JestConfig) : wired;
}
