import Module, { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import type { Compiler } from './compiler';

/** What Node has for tools that compile modules themselves. */
interface Internals {
  _compile(code: string, path: string): void;
  _nodeModulePaths(folder: string): string[];
}

/** A project's CommonJS modules, kept out of Node's cache so that each run of watch mode sees them as they are now. */
export class CommonJsModules {
  private readonly modules = new Map<string, Module>();

  constructor(private readonly compiler: Compiler) {}

  load(path: string): unknown {
    const { compiler, modules } = this;
    if (compiler.isForNode(path) || compiler.isEsm(path)) return require(path);
    const known = modules.get(path);
    if (known) return known.exports;
    const module = Object.assign(new Module(path), {
      filename: path,
      paths: (Module as unknown as Internals)._nodeModulePaths(dirname(path)),
      require: (request: string): unknown =>
        isBuiltin(request) ? require(request) : this.load(compiler.resolveRequire(request, path)),
    });
    modules.set(path, module);
    try {
      (module as unknown as Internals)._compile(compiler.commonJsOf(path), path);
    } catch (error) {
      modules.delete(path);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }
}
