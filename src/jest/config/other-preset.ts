import type { Config } from '@jest/types';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Awaitable } from '../../support/async/awaitable';
import { resolvePath } from '../../support/text/paths';
import { findNodeModule } from '../internals/packages';

type JestConfig = Config.InitialOptions;

const EXTENSIONS = ['.json', '.js', '.cjs', '.mjs'];

/** Jest 29 takes an absolute path for a folder with a `jest-preset` in it, and the latest for the file itself. */
function presetFile(preset: string, basedir: string): string | undefined {
  const name = preset.startsWith('<') ? resolvePath(preset, basedir, basedir) : preset;
  const inside = [`${name}/jest-preset`, join(name, 'jest-preset')];
  const requests = name.startsWith('.') ? [name] : isAbsolute(name) ? [...inside, name] : inside;
  return requests.map((request) => findNodeModule(request, basedir, EXTENSIONS)).find(Boolean) ?? undefined;
}

function defaultOf(module: unknown): JestConfig {
  const { __esModule, default: exported } = Object(module) as { __esModule?: boolean; default?: unknown };
  return Object(__esModule ? exported : module) as JestConfig;
}

/** Jest loads the preset again, and says what is wrong with one that cannot be loaded. */
function load(path: string): Awaitable<JestConfig> {
  try {
    return defaultOf(require(path));
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String((error as NodeJS.ErrnoException).code))) return {};
    return import(pathToFileURL(path).href).then(
      (module: { default?: JestConfig }) => module.default ?? {},
      () => ({}),
    );
  }
}

/** What a config's preset holds, found from the first of `roots` that has it. Only an ES module can need waiting for. */
export function presetOf({ preset }: JestConfig, roots: readonly string[]): Awaitable<JestConfig> {
  for (const root of roots) {
    const path = preset && presetFile(preset, root);
    if (path) return load(path);
  }
  return {};
}

/** Where the root config's `rootDir` may be. */
export function rootsOfConfig({ rootDir = '.' }: JestConfig, configFolders: readonly string[]): string[] {
  return configFolders.map((folder) => resolve(folder, rootDir));
}

/** Where an inline project's `rootDir` may be. Jest starts a relative one at the working folder. */
export function rootsOfProject({ rootDir = '<rootDir>' }: JestConfig, configFolders: readonly string[]): string[] {
  return configFolders.map((folder) => resolvePath(rootDir, process.cwd(), folder));
}
