import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { stopError } from '../../support/errors/misuse';
import { STARTING_FOLDER, unmocked } from '../../support/loading/unmocked';

/** The latest minor that these assumptions were checked against. CONTRIBUTING.md says how to check another. */
const LAST_TRIED = '30.5';

/** What differs between the releases of Jest. Nothing else looks at a version. */
export interface Capabilities {
  /** Before 30.2, Jest starts every concurrent test as soon as the file's own `beforeAll` hooks are done. */
  readonly startsConcurrentTestsEarly: boolean;
  /** From 30.5, Jest knows which test any running code came from, and can undo one test's snapshots. */
  readonly knowsRunningTest: boolean;
  /** Jest 29 keeps circus's list of handlers in a module, and not in the sandbox. */
  readonly hidesHandlers: boolean;
}

export interface RunningJest extends Capabilities {
  readonly version: string;
  /** Loads a package as circus does. */
  readonly fromCircus: NodeJS.Require;
  /** Loads a package as jest-config does. */
  readonly fromConfig: NodeJS.Require;
}

const CORE_ENTRY = /[\\/]@jest[\\/]core[\\/]build[\\/]index\.js$/;
const RUNTIME_ENTRY = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;

/** Each package is resolved from the one before, which holds under any package manager. */
function follow(start: string, names: readonly string[]): NodeJS.Require {
  return names.reduce((from, name) => createRequire(from.resolve(`${name}/package.json`)), createRequire(start));
}

function versionOf(from: NodeJS.Require, name: string): string {
  return (from(`${name}/package.json`) as { version: string }).version;
}

function isBefore(version: string, other: string): boolean {
  const rank = (text: string): number => text.split('.', 2).reduce((sum, part) => sum * 1000 + Number(part), 0);
  return rank(version) < rank(other);
}

function checkSupported(version: string): void {
  if (!isBefore(version, '29.7') && isBefore(version, '31.0')) return;
  throw stopError(`Jest ${version} is not supported. Install Jest 29.7 or 30, or a jest-jupiter that supports yours.`);
}

function locate(rootDir: string, runtime: string | undefined): RunningJest {
  const running = runtime && (require(join(dirname(runtime), '../package.json')) as { version: string }).version;
  if (running) checkSupported(running);
  for (const start of [...(runtime ? [runtime] : []), join(rootDir, 'package.json'), __filename]) {
    for (const way of [['jest', '@jest/core', 'jest-config'], ['jest-config']]) {
      try {
        const fromConfig = follow(start, way);
        const fromCircus = createRequire(fromConfig.resolve('jest-circus/package.json'));
        const version = versionOf(fromCircus, 'jest-runtime');
        if (version !== (running ?? version)) continue;
        return {
          fromConfig,
          fromCircus,
          version,
          startsConcurrentTestsEarly: isBefore(version, '30.2'),
          knowsRunningTest: !isBefore(version, '30.5'),
          hidesHandlers: isBefore(version, '30.0'),
        };
      } catch {
        // Jest is not installed that way from here.
      }
    }
  }
  throw stopError(`cannot find the jest-circus of the running Jest from ${rootDir}. Install jest in that project.`);
}

let located: RunningJest | undefined;

/** The Jest that this process is running, which a second copy in the tree must not be mistaken for. */
export function runningJest(rootDir: string = STARTING_FOLDER): RunningJest {
  if (located) return located;
  const runtime = Object.keys(require.cache).find((path) => RUNTIME_ENTRY.test(path));
  const found = unmocked(() => locate(rootDir, runtime));
  // While a config loads, no runtime has been loaded, so the answer is only a guess from the folder.
  if (runtime) located = found;
  return found;
}

/** Loads a package as `@jest/core` does. `undefined` in any process but Jest's main one. */
export function fromCore(): NodeJS.Require | undefined {
  const entry = Object.keys(require.cache).find((path) => CORE_ENTRY.test(path));
  return entry === undefined ? undefined : createRequire(entry);
}

/** For a check that finds Jest doing otherwise than we rely on. To go on would give results that cannot be trusted. */
export function brokenAssumption(whatHappened: string): Error {
  const { version } = runningJest();
  const advice = isBefore(LAST_TRIED, version)
    ? `This release was last tried with Jest ${LAST_TRIED}. Upgrade jest-jupiter, or go back to that Jest.`
    : 'Look for an environment or a patch that changes jest-circus.';
  return stopError(`on Jest ${version}, ${whatHappened}. ${advice}`);
}
