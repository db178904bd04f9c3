import type { Config } from '@jest/types';
import type { Project } from '../../../engine/sharing/shared-fixtures';
import type { Properties } from '../../../settings/host/facts';
import { CommonJsModules } from './commonjs';
import { Compiler, transformerFor } from './compiler';
import { EsModules } from './es-modules';
import { SourceMaps } from './source-maps';

async function loaderFor(config: Config.ProjectConfig, sourceMaps: SourceMaps): Promise<Project['load']> {
  const compiler = new Compiler(config, await transformerFor(config), sourceMaps);
  const commonJs = new CommonJsModules(compiler);
  const esModules = new EsModules(compiler, commonJs);
  return async (path) => (compiler.isEsm(path) ? (await esModules.load(path)).namespace : commonJs.load(path));
}

/** A project whose modules are loaded outside any sandbox, as `globalSetup` is, so that their values can outlive one. */
export function projectOutsideSandbox(config: Config.ProjectConfig, properties: Properties): Project {
  const sourceMaps = new SourceMaps();
  let loader: Promise<Project['load']> | undefined;
  return {
    rootDir: config.rootDir,
    properties,
    withSourceMaps: sourceMaps.applyTo,
    load: async (path) => (await (loader ??= loaderFor(config, sourceMaps)))(path),
  };
}
