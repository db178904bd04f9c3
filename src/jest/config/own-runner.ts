import type { Config } from '@jest/types';
import { createHash } from 'node:crypto';
import { basename, dirname, normalize, sep } from 'node:path';

/** The key of `testEnvironmentOptions` that keeps a project's own `runner`, when ours has taken its place. */
export const OWN_RUNNER = 'jupiterWrapsRunner';

function colourOf(runner: string): number {
  return createHash('sha256').update(runner).digest().readUInt32LE(0) % 7;
}

const WHITE = 6;

/**
 * Jest colours a project's `displayName` by a hash of its `runner` as written, and white when it has none. This spells
 * our runner's path so that the label stays as it was, rather than turn red on some machines.
 */
function spelledFor(colour: number, entry: string): string {
  let folder = dirname(entry);
  while (colourOf(folder + sep + basename(entry)) !== colour) folder += `${sep}.`;
  return folder + sep + basename(entry);
}

const OURS = require.resolve('../../entries/run-owner');
const WRAPPING = require.resolve('../../entries/project-runners');

/** Our subclass of jest-runner. */
export const RUN_OWNER: string = spelledFor(WHITE, OURS);

function isOurs(runner: unknown): boolean {
  return typeof runner === 'string' && [OURS, WRAPPING].includes(normalize(runner));
}

/** What a project needs in order to own the run, given its own or its preset's settings. */
export function runnerSettings({ runner, testEnvironmentOptions }: Config.InitialOptions): Config.InitialOptions {
  // The latest Jest also takes a pair of the runner and its options.
  const [name, ...options] = [runner].flat();
  if (name === undefined || name === 'jest-runner') return { runner: RUN_OWNER };
  if (typeof name !== 'string' || isOurs(name)) return { runner };
  const path = spelledFor(colourOf(name), WRAPPING);
  return {
    runner: (options.length > 0 ? [path, ...options] : path) as string,
    testEnvironmentOptions: { ...testEnvironmentOptions, [OWN_RUNNER]: name },
  };
}
