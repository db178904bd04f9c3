import type { Config } from '@jest/types';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { isThenable } from '../async/awaitable';
import { isRecord } from '../errors/checks';
import { kindOf } from '../errors/misuse';
import { stopError } from '../errors/stop';
import { resolveTagFilter } from '../settings/resolve';
import type { JupiterSettings } from '../settings/types';
import { validateSettings } from '../settings/validate';
import { resolvePath } from '../text/paths';
import { rememberProjects } from './known-projects';
import { REPORTER, RUNNER, SEQUENCER, UNMOCKED } from './presets';

type JestConfig = Config.InitialOptions;

const CIRCUS = /(?:^|[\\/])(?:circus|jest-circus(?:[\\/](?:build[\\/])?runner(?:\.js)?)?|jest-jupiter\/runner)$/;

/** Jest lets a config's keys replace its preset's, so what we add to must start from the preset's value. */
function presetOf({ preset, rootDir = '.' }: JestConfig): JestConfig {
  if (!preset) return {};
  const root = resolve(rootDir);
  const name = /^[.<]/.test(preset) ? resolvePath(preset, root, root) : preset;
  for (const request of [`${name}/jest-preset`, `${name}/jest-preset.cjs`, name]) {
    try {
      return createRequire(join(root, 'package.json'))(request) as JestConfig;
    } catch {
      // Jest says what is wrong with a preset that cannot be loaded.
    }
  }
  return {};
}

function wireProject(config: JestConfig, shared: JupiterSettings | undefined): JestConfig {
  const { testRunner, testEnvironmentOptions, unmockedModulePathPatterns = [] } = { ...presetOf(config), ...config };
  if (testRunner && testRunner !== RUNNER && !CIRCUS.test(testRunner)) {
    throw stopError(
      `withJupiter cannot replace testRunner "${testRunner}". Keep it, and use 'jest-jupiter/environment' instead.`,
    );
  }
  const wired = {
    ...config,
    testRunner: RUNNER,
    unmockedModulePathPatterns: [...new Set([...unmockedModulePathPatterns, UNMOCKED])],
  };
  if (!shared) return wired;
  const own = (testEnvironmentOptions?.['jupiter'] ?? {}) as JupiterSettings;
  const jupiter = { ...shared, ...own };
  for (const key of ['properties', 'profiles'] as const) {
    if (shared[key] && own[key]) Object.assign(jupiter, { [key]: { ...shared[key], ...own[key] } });
  }
  return { ...wired, testEnvironmentOptions: { ...testEnvironmentOptions, jupiter } };
}

function wireProjects(
  projects: NonNullable<JestConfig['projects']>,
  settings: JupiterSettings | undefined,
): typeof projects {
  const unreachable = Object.keys(settings ?? {}).find((name) => name !== 'xml' && name !== 'json');
  return projects.map((project) => {
    // A project with a runner of its own, such as a linter, has no tests of ours.
    if (typeof project !== 'string') return project.runner ? project : wireProject(project, settings);
    if (unreachable === undefined) return project;
    throw stopError(
      `withJupiter cannot pass "${unreachable}" to the project "${project}", which has its own config. Set it there.`,
    );
  });
}

function wire(config: JestConfig, settings: JupiterSettings | undefined): JestConfig {
  if (!isRecord(config as unknown)) throw stopError(`withJupiter expected a Jest config, but got ${kindOf(config)}.`);
  const { reporters = ['default'], testSequencer } = { ...presetOf(config), ...config };
  const rootSettings = settings ?? (config.testEnvironmentOptions?.['jupiter'] as JupiterSettings | undefined);
  const wired = config.projects
    ? { ...config, projects: wireProjects(config.projects, rootSettings) }
    : wireProject(config, settings);

  const isOurs = (reporter: (typeof reporters)[number]): boolean =>
    [REPORTER, 'jest-jupiter/reporter'].includes([reporter].flat()[0] as string);
  const given = reporters.find(isOurs);
  // Projects that are named by path get the report settings through the reporter.
  const paths = config.projects?.some((project) => typeof project === 'string') && {
    xml: rootSettings?.xml,
    json: rootSettings?.json,
  };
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
  if (typeof config !== 'function' && !isThenable(config)) return wire(config as JestConfig, settings);
  return async () => wire((await (typeof config === 'function' ? config() : config)) as JestConfig, settings);
}
