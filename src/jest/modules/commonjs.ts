import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import type { Compiler } from '../internals/compiler';

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

/** A project's CommonJS modules, kept out of Node's cache so that each run of watch mode sees them as they are now. */
export class CommonJsModules {
  private readonly modules = new Map<string, Module>();

  constructor(
    private readonly compiler: Compiler,
    private readonly resolve: (request: string, from: string) => string,
  ) {}

  load(path: string): unknown {
    const { compiler, modules } = this;
    if (compiler.isForNode(path) || compiler.isEsm(path)) return require(path);
    const known = modules.get(path);
    if (known) return known.exports;
    const nodes = createRequire(path);
    const resolve = (request: string, options?: { paths: string[] }): string =>
      options || isBuiltin(request) ? nodes.resolve(request, options) : this.resolve(request, path);
    const load = (request: string): unknown => (isBuiltin(request) ? nodes(request) : this.load(resolve(request)));
    const own = Object.assign(load, nodes, { resolve: Object.assign(resolve, nodes.resolve) });
    const module = Object.assign(new Module(path), { filename: path, paths: nodes.resolve.paths('_'), require: own });
    // Only a module that Node compiles itself can call `import()` on every release of Node.
    const code = `module.exports = function (${PARAMETERS.join()}) {${compiler.commonJsOf(path).replace(/^#!/, '//')}\n};`;
    const wrapper = new Module(path) as Module & { _compile(code: string, path: string): void };
    wrapper._compile(code, path);
    modules.set(path, module);
    try {
      (wrapper.exports as () => void).apply(module.exports, [
        module.exports,
        own,
        module,
        path,
        dirname(path),
      ] as never);
    } catch (error) {
      modules.delete(path);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }
}
