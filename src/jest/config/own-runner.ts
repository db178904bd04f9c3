import type { Config } from '@jest/types';
import { stopError } from '../../support/errors/misuse';

/** The key of `testEnvironmentOptions` that keeps a project's own `runner`, when ours has taken its place. */
export const OWN_RUNNER = 'jupiterWrapsRunner';

/** The same by the project's label, since the flag `--testEnvironmentOptions` replaces that object. */
const ownRunners: (readonly [label: string | undefined, runner: string])[] = [];

function labelOf({ displayName }: Pick<Config.InitialOptions, 'displayName'>): string | undefined {
  return typeof displayName === 'object' ? displayName.name : displayName;
}

/** Our subclass of jest-runner. */
export const RUN_OWNER: string = require.resolve('../../entries/for-jest/run-owner');
const WRAPPING = require.resolve('../../entries/for-jest/project-runners');

/** Whether a `runner` stands in for one that `ownRunnerOf` gives. */
export function isWrapping(runner: string): boolean {
  return runner === WRAPPING;
}

export function isOurs(runner: unknown): boolean {
  return [RUN_OWNER, WRAPPING].includes(runner as string);
}

/** What a project needs in order to own the run, given its own or its preset's settings. */
export function runnerSettings(config: Config.InitialOptions): Config.InitialOptions {
  const { runner, testEnvironmentOptions } = config;
  // The latest Jest also takes a pair of the runner and its options.
  const [name, ...options] = [runner].flat();
  if (name === undefined || name === 'jest-runner') return { runner: RUN_OWNER };
  if (typeof name !== 'string' || isOurs(name)) return { runner };
  ownRunners.push([labelOf(config), name]);
  return {
    runner: (options.length > 0 ? [WRAPPING, ...options] : WRAPPING) as string,
    testEnvironmentOptions: { ...testEnvironmentOptions, [OWN_RUNNER]: name },
  };
}

/** The `runner` that a project had before ours took its place, as it was written. */
export function ownRunnerOf(config: Config.ProjectConfig): string {
  const kept = config.testEnvironmentOptions[OWN_RUNNER];
  if (typeof kept === 'string') return kept;
  const names = [...new Set(ownRunners.flatMap(([label, name]) => (label === labelOf(config) ? name : [])))];
  if (names.length === 1) return names[0] as string;
  throw stopError(
    `With --testEnvironmentOptions, it cannot be told which runner the project in ${config.rootDir} has. ` +
      'Give each project a displayName of its own, or move those options into the config.',
  );
}
