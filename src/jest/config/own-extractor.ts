import type { Config } from '@jest/types';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FIXTURE_ENV_VARIABLE } from '../../settings/variables';
import { writeToCache } from '../../support/loading/files';
import { shortDigest } from '../../support/system/digest';
import { projectPath, resolvePath } from '../../support/text/paths';
import { defaultCacheDirectory } from '../internals/packages';

export const EXTRACTOR = require.resolve('../../entries/for-jest/dependency-extractor');

const JOINED = 'jest-jupiter-extractor-';

/** Whether a project's `dependencyExtractor` is ours, or has ours in it. */
function tracksData(extractor: string | undefined): boolean {
  return extractor === EXTRACTOR || basename(extractor ?? '').startsWith(JOINED);
}

/** Jest awaits the module, and so calls its `then`. Jest 29 cannot load one that has a top-level `await`. */
function joining(own: string): string {
  const url = (path: string): string => JSON.stringify(pathToFileURL(path).href);
  return `import * as own from ${url(own)};
import ours from ${url(require.resolve('./dependency-extractor'))};
const joined = ours.extractorOn(own.default?.extract ? own.default : own);
export const then = (resolve, reject) => Promise.resolve(joined).then(resolve, reject);
`;
}

/** An extractor has no options, and runs in workers. So the module that joins two is written into Jest's cache. */
function writeJoined(own: string, root: string, cacheDirectory: string | undefined): string {
  const code = joining(own);
  const name = `${JOINED}${shortDigest(code, 16)}.mjs`;
  const path = join(resolvePath(cacheDirectory ?? defaultCacheDirectory(root), root, root), name);
  writeToCache(path, code);
  return path;
}

/** The `dependencyExtractor` for a config whose `rootDir` is one of `roots`. One that cannot be joined is left as it is. */
export function extractorFor(
  { dependencyExtractor: own, cacheDirectory }: Config.InitialOptions,
  roots: readonly string[],
): string {
  if (!own || tracksData(own)) return own || EXTRACTOR;
  for (const root of roots) {
    try {
      const path = createRequire(join(root, 'package.json')).resolve(
        own.startsWith('<') ? resolvePath(own, root, root) : own,
      );
      // Any other kind of file depends on a hook of `require`.
      return /\.[cm]?js$/.test(path) ? writeJoined(path, root, cacheDirectory) : own;
    } catch {
      // Jest says what is wrong with a path that leads nowhere.
    }
  }
  return own;
}

/** In a run that goes by changed files, says why a change to this data file or module would not select its tests. */
export function whyUntracked(
  path: string,
  run: Config.GlobalConfig,
  project: Config.ProjectConfig,
  isOfFixtureEnv: boolean = false,
): string | undefined {
  if (!run.onlyChanged && !run.findRelatedTests && !run.watchAll) return undefined;
  const name = projectPath(project.rootDir, path);
  const extension = /\.([^./]+)$/.exec(name)?.[1];
  if (extension && !project.moduleFileExtensions.includes(extension))
    return `Jest does not see changes to ${name}. Add "${extension}" to moduleFileExtensions.`;
  if (run.watchAll) return undefined;
  const problem = `a change to ${name} selects no test.`;
  if (!tracksData(project.dependencyExtractor))
    return `${problem} Use withJupiter, which adds to a dependencyExtractor of your own.`;
  if (!isOfFixtureEnv || process.env[FIXTURE_ENV_VARIABLE]) return undefined;
  return `${problem} Give --watch or --onlyChanged to Jest's own command, or import that module in a file's tests.`;
}
