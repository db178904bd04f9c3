import type { Config } from '@jest/types';
import { join } from 'node:path';
import type { Import, Project } from '../../engine/shared/project';
import type { Properties } from '../../settings/host/facts';
import { unlessItThrows } from '../../support/errors/checks';
import { lazy } from '../../support/loading/lazy';
import { requestsFromRoot } from '../../support/text/paths';
import { Compiler, transformerFor } from '../internals/compiler';
import { CommonJsModules } from './commonjs';
import { EsModules } from './es-modules';
import { SourceMaps } from './source-maps';

const NOT_FOUND = '';

/** A project whose modules are loaded outside any sandbox, as `globalSetup` is, so that their values can outlive one. */
export function projectOutsideSandbox(config: Config.ProjectConfig, properties: Properties): Project {
  const sourceMaps = new SourceMaps();
  const importsByModule = new Map<string, Map<string, Import>>();
  const note = (asked: Omit<Import, 'path'>, path: string): string => {
    const { from, request } = asked;
    importsByModule.set(
      from,
      (importsByModule.get(from) ?? new Map<string, Import>()).set(request, { ...asked, path }),
    );
    return path;
  };
  const importsOf = (module: string): Import[] => {
    const reached = new Set([module]);
    const importsIn = (path: string): Import[] => [...(importsByModule.get(path)?.values() ?? [])];
    for (const from of reached) for (const { path } of importsIn(from)) reached.add(path);
    return [...reached].flatMap(importsIn);
  };
  let loadedBy: Compiler | undefined;
  const loaders = lazy(async () => {
    const compiler = new Compiler(config, await transformerFor(config), (file, map) => sourceMaps.add(file, map));
    loadedBy = compiler;
    // Each is noted as not found first, since resolving may throw here and not in another project.
    const commonJs = new CommonJsModules(compiler, (request, from) => {
      note({ kind: 'require', request, from }, NOT_FOUND);
      return note({ kind: 'require', request, from }, compiler.resolveSync('require', request, from));
    });
    const esModules = new EsModules(compiler, commonJs, async (request, from) => {
      note({ kind: 'import', request, from }, NOT_FOUND);
      return note({ kind: 'import', request, from }, await compiler.resolveImport(request, from));
    });
    return { compiler, commonJs, esModules };
  });
  return {
    rootDir: config.rootDir,
    properties,
    withSourceMaps: sourceMaps.applyTo,
    async load(path): Promise<unknown> {
      const { compiler, commonJs, esModules } = await loaders();
      return compiler.isEsm(path) ? (await esModules.load(path)).namespace : commonJs.load(path);
    },
    importsOf,
    hasChanged: (module) =>
      [module, ...importsOf(module).map(({ path }) => path)].some((path) => loadedBy?.hasChanged(path)),
    async resolve(specifier): Promise<string> {
      const { compiler } = await loaders();
      const from = join(config.rootDir, 'package.json');
      const [found] = requestsFromRoot(specifier).flatMap(
        (request) => unlessItThrows(() => compiler.resolveSync('require', request, from)) ?? [],
      );
      if (found) return found;
      throw new Error(`there is no module ${specifier}. Give its path from the project's rootDir, ${config.rootDir}.`);
    },
    async resolvesSame(imports): Promise<boolean> {
      const { compiler } = await loaders();
      const resolve = async ({ kind, request, from }: Import): Promise<string> =>
        kind === 'import' ? compiler.resolveImport(request, from) : compiler.resolveSync(kind, request, from);
      const isSame = async (each: Import): Promise<boolean> =>
        (await resolve(each).catch(() => NOT_FOUND)) === each.path;
      return (await Promise.all(imports.map(isSame))).every(Boolean);
    },
  };
}
