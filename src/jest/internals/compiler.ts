import type { Config } from '@jest/types';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { unlessItThrows } from '../../support/errors/checks';
import { OWN_FOLDER, unmocked } from '../../support/loading/unmocked';
import { runningJest } from './running-jest';

interface Transformed {
  readonly code: string;
  readonly sourceMapPath: string | null;
}

export interface ScriptTransformer {
  shouldTransform(path: string): boolean;
  transformSource(path: string, source: string, options: object): Transformed;
  transformSourceAsync(path: string, source: string, options: object): Promise<Transformed>;
  requireAndTranspileModule<T>(path: string): Promise<T>;
}

interface Resolver {
  resolveModule(from: string, request: string, options: { conditions: string[] }): string;
  resolveModuleAsync(from: string, request: string, options: { conditions: string[] }): Promise<string>;
}

interface ResolverClass {
  unstable_shouldLoadAsEsm(path: string, extensions: readonly string[]): boolean;
}

export function fromRuntime<T>(name: string): T {
  return unmocked(() => createRequire(runningJest().fromCircus.resolve('jest-runtime'))(name) as T);
}

export function transformerFor(config: Config.ProjectConfig): Promise<ScriptTransformer> {
  type Module = { createScriptTransformer(config: Config.ProjectConfig): Promise<ScriptTransformer> };
  return fromRuntime<Module>('@jest/transform').createScriptTransformer(config);
}

function transformOptions(isEsm: boolean): object {
  const features = ['DynamicImport', 'ExportNamespaceFrom', 'StaticESM', 'TopLevelAwait'];
  return { instrument: false, ...Object.fromEntries(features.map((feature) => [`supports${feature}`, isEsm])) };
}

function read(path: string): string {
  return unmocked(() => readFileSync(path, 'utf8')).replace(/^\ufeff/, '');
}

/** Those of the project's tests. But this code runs in Node, so under jsdom it must not get a package's build for browsers. */
function exportConditions({ testEnvironment, testEnvironmentOptions }: Config.ProjectConfig): string[] {
  const custom = testEnvironmentOptions['customExportConditions'] as string[] | undefined;
  if (Array.isArray(custom) && !/js-?dom|happy-dom/.test(testEnvironment)) return ['default', ...custom];
  return ['default', 'node', 'node-addons', ...[custom ?? []].flat().filter((each) => each !== 'browser')];
}

/** Finds and transforms modules as a project's tests would, `moduleNameMapper` included. */
export class Compiler {
  private readonly resolver: Resolver;
  private readonly conditions: readonly string[];
  /** The text of each file, as it was when it was compiled. */
  private readonly sources = new Map<string, string>();

  constructor(
    private readonly config: Config.ProjectConfig,
    private readonly transformer: ScriptTransformer,
    private readonly onSourceMap: (file: string, mapPath: string | null) => void,
  ) {
    this.conditions = exportConditions(config);
    type Runtime = { default: { createResolver(config: Config.ProjectConfig, moduleMap: unknown): Resolver } };
    const { ModuleMap } = fromRuntime<{ ModuleMap: { create(root: string): unknown } }>('jest-haste-map');
    this.resolver = fromRuntime<Runtime>('./index.js').default.createResolver(config, ModuleMap.create(config.rootDir));
  }

  /** Installed packages are Node's to load, unless the project transforms them. */
  isForNode(path: string): boolean {
    if (path.startsWith(OWN_FOLDER) || path.endsWith('.node')) return true;
    return /[\\/]node_modules[\\/]/.test(path) && !this.transformer.shouldTransform(path);
  }

  isEsm(path: string): boolean {
    const resolver = fromRuntime<{ default: ResolverClass }>('jest-resolve').default;
    return unmocked(() => resolver.unstable_shouldLoadAsEsm(path, this.config.extensionsToTreatAsEsm));
  }

  resolveSync(kind: 'require' | 'import', request: string, from: string): string {
    return unmocked(() => this.resolver.resolveModule(from, request, { conditions: [kind, ...this.conditions] }));
  }

  resolveImport(request: string, from: string): Promise<string> {
    return this.resolver.resolveModuleAsync(from, request, { conditions: ['import', ...this.conditions] });
  }

  commonJsOf(path: string): string {
    if (path.endsWith('.json')) return `module.exports = JSON.parse(${JSON.stringify(this.sourceOf(path))});`;
    const transformed = unmocked(() =>
      this.transformer.transformSource(path, this.sourceOf(path), transformOptions(false)),
    );
    return this.codeOf(path, transformed);
  }

  async esmOf(path: string): Promise<string> {
    return this.codeOf(
      path,
      await this.transformer.transformSourceAsync(path, this.sourceOf(path), transformOptions(true)),
    );
  }

  hasChanged(path: string): boolean {
    return this.sources.has(path) && this.sources.get(path) !== unlessItThrows(() => read(path));
  }

  private sourceOf(path: string): string {
    return this.sources.set(path, read(path)).get(path) as string;
  }

  private codeOf(path: string, { code, sourceMapPath }: Transformed): string {
    this.onSourceMap(path, sourceMapPath);
    return code;
  }
}
