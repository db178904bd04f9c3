import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import vm from 'node:vm';
import type { Compiler } from '../internals/compiler';
import type { CommonJsModules } from './commonjs';

function withExports(exported: object): vm.Module {
  const module: vm.SyntheticModule = new vm.SyntheticModule(Object.keys(exported), () => {
    for (const [name, value] of Object.entries(exported)) module.setExport(name, value);
  });
  return module;
}

/** A project's ES modules. Jest has those only under `--experimental-vm-modules`, which is what this needs too. */
export class EsModules {
  private readonly modules = new Map<string, Promise<vm.Module>>();
  private readonly linked = new Map<string, Promise<vm.Module>>();
  /** Two graphs that share a module cannot be linked at the same time. */
  private lastLink: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly compiler: Compiler,
    private readonly commonJs: CommonJsModules,
    private readonly resolveImport: (request: string, from: string) => Promise<string>,
  ) {}

  async load(path: string): Promise<vm.Module> {
    if (!this.linked.has(path)) {
      const linking = this.lastLink.then(() => this.link(path));
      this.linked.set(path, linking);
      this.lastLink = linking.catch(() => undefined);
    }
    const module = await (this.linked.get(path) as Promise<vm.Module>);
    await module.evaluate();
    return module;
  }

  private async link(path: string): Promise<vm.Module> {
    const module = await this.moduleAt(path);
    if (module.status !== 'unlinked') return module;
    await module.link(async (request, { identifier }) => this.moduleAt(await this.resolve(request, identifier)));
    return module;
  }

  private async resolve(request: string, from: string): Promise<string> {
    if (isBuiltin(request)) return request;
    return this.resolveImport(request.startsWith('file:') ? fileURLToPath(request) : request, from);
  }

  private moduleAt(path: string): Promise<vm.Module> {
    if (!this.modules.has(path)) this.modules.set(path, this.create(path));
    return this.modules.get(path) as Promise<vm.Module>;
  }

  private async create(path: string): Promise<vm.Module> {
    const { compiler } = this;
    if (isBuiltin(path)) return withExports((await import(path)) as object);
    if (!compiler.isEsm(path)) {
      const exported = this.commonJs.load(path);
      return withExports({ ...(Object(exported) as object), default: exported });
    }
    const url = pathToFileURL(path).href;
    if (compiler.isForNode(path)) return withExports((await import(url)) as object);
    const resolve = (request: string): string =>
      isBuiltin(request)
        ? request.replace(/^(?:node:)?/, 'node:')
        : pathToFileURL(compiler.resolveSync('import', request, path)).href;
    return new vm.SourceTextModule(await compiler.esmOf(path), {
      identifier: path,
      initializeImportMeta: (meta) => Object.assign(meta, { url, filename: path, dirname: dirname(path), resolve }),
      importModuleDynamically: (async (request: string) => this.load(await this.resolve(request, path))) as never,
    });
  }
}
