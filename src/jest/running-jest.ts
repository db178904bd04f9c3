import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { stopError } from '../support/errors/stop';
import { unmocked } from '../support/loading/unmocked';

export interface RunningJest {
  /** Before 30.2, Jest starts every concurrent test as soon as the file's own `beforeAll` hooks are done. */
  readonly startsConcurrentTestsEarly: boolean;
  /** Where Jest 29 keeps circus's list of handlers. */
  readonly privateStatePath: string | undefined;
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

function checkSupported(version: string): void {
  const [major, minor = 0] = version.split('.').map(Number);
  if (major === 30 || (major === 29 && minor >= 7)) return;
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
          privateStatePath: version.startsWith('29.') ? fromCircus.resolve('./build/state.js') : undefined,
          startsConcurrentTestsEarly: /^(?:29|30\.[01])\./.test(version),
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
export function runningJest(rootDir: string): RunningJest {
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
