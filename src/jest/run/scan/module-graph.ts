import { absorb, type Facts } from './facts';
import type { ReadModule } from './module-reader';

interface Module {
  /** Its own, and those of all that it reaches. */
  readonly facts: Facts;
  readonly importers: Set<Module>;
}

/** Reads each module once, however many test files reach it, and passes what it finds up to all that import it. */
export class ModuleGraph {
  private readonly modules = new Map<string, Module>();

  constructor(private readonly read: (path: string) => ReadModule) {}

  /** The facts of a module and of all that it reaches. */
  reachedFrom(start: string): Readonly<Facts> {
    const unlinked: (readonly [Module, readonly string[]])[] = [];
    const moduleAt = (path: string): Module => {
      let module = this.modules.get(path);
      if (module) return module;
      const { facts, imports } = this.read(path);
      this.modules.set(path, (module = { facts, importers: new Set() }));
      unlinked.push([module, imports]);
      return module;
    };
    const { facts } = moduleAt(start);
    for (const [importer, imports] of unlinked) {
      for (const imported of imports.map(moduleAt)) {
        imported.importers.add(importer);
        if (absorb(importer.facts, imported.facts)) passUp(importer);
      }
    }
    return facts;
  }
}

function passUp(changed: Module): void {
  const waiting = [changed];
  for (let module = waiting.pop(); module; module = waiting.pop()) {
    for (const importer of module.importers) if (absorb(importer.facts, module.facts)) waiting.push(importer);
  }
}
