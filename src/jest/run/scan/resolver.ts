import type { TestContext } from '@jest/test-result';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { unlessItThrows } from '../../../support/errors/checks';
import { resolvePath } from '../../../support/text/paths';
import { packageFolderOf } from './packages';

/** Jest 29 gives `null` where Jest 30 may throw. */
function attempt(find: () => string | null): string[] {
  const path = unlessItThrows(find);
  return path && isAbsolute(path) ? [path] : [];
}

function hasDeclarations(request: string, from: string): boolean {
  if (request.startsWith('.') || isAbsolute(request))
    return ['.d.ts', '/index.d.ts'].some((ending) =>
      existsSync(resolve(dirname(from), request.replace(/\.js$/, '') + ending)),
    );
  const names = [request, `@types/${request.replace(/^@(.+?)\//, '$1__')}`];
  const folders = (createRequire(from).resolve.paths(request) ?? []).flatMap((modules) =>
    names.map((name) => join(modules, name)),
  );
  return folders.some((folder) => ['index.d.ts', 'package.json'].some((file) => existsSync(join(folder, file))));
}

/** An ES module can be imported anew as `./a.js?2`. */
export function withoutQuery(request: string): string {
  return request.replace(/\?[^/]*$|(?<=\.[cm]?[jt]s)#.*$/s, '');
}

/** Finds every file that a request can lead to, with the project's own resolver and `moduleNameMapper`. */
export class RequestResolver {
  private readonly known = new Map<string, readonly string[]>();
  private readonly mockFolders = new Map<string, boolean>();
  /** Which of these apply depends on the environment, and on whether the file is an ES module. */
  private readonly conditionSets: readonly string[][];

  constructor(private readonly context: TestContext) {
    const custom = context.config.testEnvironmentOptions['customExportConditions'];
    const platforms = [['node', 'node-addons'], ['browser'], ...(Array.isArray(custom) ? [custom as string[]] : [])];
    this.conditionSets = ['require', 'import'].flatMap((kind) => platforms.map((each) => [kind, 'default', ...each]));
  }

  /** Empty for one of Node's own modules, and for what cannot be found. */
  filesFor(request: string, from: string): readonly string[] {
    const key = `${dirname(from)}\0${request}`;
    let files = this.known.get(key);
    if (!files) this.known.set(key, (files = this.find(withoutQuery(request), from)));
    return files;
  }

  /** Whether Jest would not find it either, unless a compiler or an environment has a say. */
  isMissing(request: string, from: string): boolean {
    if (this.context.resolver.isCoreModule(request) || this.filesFor(request, from).length > 0) return false;
    // TypeScript drops an import that brings only types.
    return !/\.[cm]?tsx?$/.test(from) || !this.mapped(request).some((each) => hasDeclarations(each, from));
  }

  /** What `moduleNameMapper` makes of a request, whether or not there is such a file. */
  mapped(request: string): string[] {
    for (const [pattern, targets] of this.context.config.moduleNameMapper) {
      const groups = new RegExp(pattern).exec(request);
      const fill = (target: string): string =>
        target.replace(/\$(\d+)/g, (_, group: string) => groups?.[Number(group)] ?? '');
      if (groups) return [targets].flat().map(fill);
    }
    return [request];
  }

  private find(given: string, from: string): string[] {
    const { resolver, config } = this.context;
    const request = given.startsWith('<rootDir>') ? resolvePath(given, config.rootDir, config.rootDir) : given;
    const under = (conditions: string[]): string[] =>
      attempt(() => resolver.resolveModule(from, request, { conditions }));
    const real = resolver.isCoreModule(request) ? [] : this.underAnyConditions(request, under);
    const mocks = attempt(() => resolver.getMockModule(from, request.replace(/^node:/, ''), { conditions: undefined }));
    return [...real, ...mocks, ...real.flatMap((path) => this.mockBeside(path))];
  }

  private underAnyConditions(request: string, under: (conditions: string[]) => string[]): string[] {
    const [usual = [], ...others] = this.conditionSets;
    const found = under(usual);
    // Conditions choose among the files of one package, and an installed one is judged as a whole.
    const isSettled = request.startsWith('.') || isAbsolute(request) || found.some(packageFolderOf);
    return isSettled ? found : [...new Set([...found, ...others.flatMap(under)])];
  }

  private mockBeside(path: string): string[] {
    const folder = join(dirname(path), '__mocks__');
    if (!this.mockFolders.has(folder)) this.mockFolders.set(folder, existsSync(folder));
    const mock = join(folder, basename(path));
    return this.mockFolders.get(folder) && existsSync(mock) ? [mock] : [];
  }
}
