/*
 * What a shard keeps of its coverage. It is what Jest's coverage reporter is given, and not what that makes of it: V8's
 * ranges can be added up only before they become branches, and a file that one shard has not loaded, another may have.
 */
import type { TestContext, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { StoredCoverage, StoredModule, StoredSourceMap } from '../../../reports/format';
import { unlessItThrows } from '../../../support/errors/checks';
import { textOfFile } from '../../../support/loading/files';
import { STARTING_FOLDER } from '../../../support/loading/unmocked';
import { shortDigest } from '../../../support/system/digest';
import { projectPath } from '../../../support/text/paths';
import { type ChangedFiles, CoverageSum, filesToCover, type Script } from '../../internals/coverage';

/** Istanbul counts by line and column, which hold under either kind of line end. V8 counts by offset. */
export function digestOf(path: string, provider: StoredCoverage['provider']): string {
  const text = unlessItThrows(() => textOfFile(path)) ?? '';
  return shortDigest(provider === 'v8' ? text : text.replaceAll('\r\n', '\n'));
}

/** Names a project in the same way in any checkout. */
export function projectKey({ displayName, rootDir }: Config.ProjectConfig, runRoot: string): string {
  return [displayName?.name, projectPath(runRoot, rootDir) || '.'].filter(Boolean).join(' in ');
}

/** With its sources named from the module's own folder, so that it holds in another checkout. */
function portable({ sources, sourceRoot = '', ...map }: StoredSourceMap, path: string): StoredSourceMap {
  const asPath = (name: string): string => (name.startsWith('file:') ? fileURLToPath(name) : name);
  const fromFolder = (source: string): string =>
    isAbsolute(asPath(source)) || sourceRoot !== ''
      ? projectPath(dirname(path), resolve(dirname(path), asPath(sourceRoot), asPath(source)))
      : source;
  return { ...map, file: undefined, sources: sources.map(fromFolder) };
}

function storedScript({
  result: { url, functions },
  codeTransformResult,
}: Script): Omit<StoredModule, 'path' | 'digest'> {
  const { code = '', sourceMapPath, wrapperLength } = { wrapperLength: undefined, ...codeTransformResult };
  const map = sourceMapPath
    ? unlessItThrows(() => JSON.parse(textOfFile(sourceMapPath)) as StoredSourceMap)
    : undefined;
  if (!map) return { hits: { functions }, wrapperLength };
  // Only the lengths of its lines are needed, and a transform may have put variables' values into it.
  return { hits: { functions }, wrapperLength, sourceMap: portable(map, url), compiled: code.replace(/[^\r\n]/g, 'x') };
}

export class ShardCoverage {
  private readonly sum = new CoverageSum();

  constructor(
    private readonly globalConfig: Config.GlobalConfig,
    private readonly changes: ChangedFiles,
  ) {}

  add(result: TestResult): void {
    this.sum.add(result);
  }

  stored(contexts: Iterable<TestContext>): StoredCoverage {
    const { rootDir, coverageProvider } = this.globalConfig;
    const { coverage = {}, v8Coverage = [] } = this.sum.total();
    const instrumented = Object.entries(coverage).map(([path, data]): Omit<StoredModule, 'digest'> => {
      const { inputSourceMap: map, ...hits } = data as { inputSourceMap?: StoredSourceMap };
      return {
        path,
        hits: { ...hits, path: undefined, hash: undefined },
        sourceMap: map ? portable(map, path) : undefined,
      };
    });
    const loaded = [
      ...instrumented,
      ...v8Coverage.map((script) => ({ path: script.result.url, ...storedScript(script) })),
    ];
    const isLoaded = new Set(loaded.map(({ path }) => path));
    return {
      provider: coverageProvider,
      folder: projectPath(rootDir, STARTING_FOLDER),
      loaded: loaded.map((module) => ({
        ...module,
        path: projectPath(rootDir, module.path),
        digest: digestOf(module.path, coverageProvider),
      })),
      unloaded: [...contexts].map((context) => ({
        project: projectKey(context.config, rootDir),
        paths: filesToCover(this.globalConfig, context, this.changes).flatMap((path) =>
          isLoaded.has(path) ? [] : projectPath(rootDir, path),
        ),
      })),
    };
  }
}
