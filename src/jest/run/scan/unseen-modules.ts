import type { TestContext } from '@jest/test-result';
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { lazy } from '../../../support/loading/lazy';
import { absorb, type Facts, noFacts, type Possible } from './facts';
import type { ModuleGraph } from './module-graph';
import { CODE, type ModuleReader } from './module-reader';
import { requestsInText } from './requests';

function possibleFrom({ doubt, tags }: Facts, cause: string): Possible {
  return { tags: doubt ? 'any' : [...tags], cause };
}

/** The word that a request for this file is likely to end in. */
function stemOf(path: string): string {
  const stem = basename(path).replace(/\..*/, '');
  return stem === 'index' ? basename(dirname(path)) : stem;
}

/** The project's modules that a test file may load although none of its imports leads to them. */
export class UnseenModules {
  /** By request alone: resolving each one from every folder of a project would take seconds. */
  private readonly tagRequests = new Map<string, boolean>();

  constructor(
    private readonly context: TestContext,
    private readonly reader: ModuleReader,
    private readonly graph: ModuleGraph,
    private readonly setUpFiles: readonly string[],
  ) {}

  /** What a `require` or `import` of a computed name may bring. `place` says where that is. */
  loadableBy(place: string): Possible {
    const { roots, rootDir, modulePathIgnorePatterns } = this.context.config;
    const knowsEveryFile = roots.some((root) => resolve(root) === rootDir) && modulePathIgnorePatterns.length === 0;
    return knowsEveryFile ? possibleFrom(this.allHelpers(), place) : { tags: 'any', cause: place };
  }

  /** A module that gives tags and that nothing imports is loaded somehow, perhaps by an installed package. */
  readonly unimported = lazy((): Possible[] =>
    this.helpersUsingUs((path) => this.context.hasteFS.getDependencies(path) ?? []).flatMap((path) => {
      const facts = this.graph.reachedFrom(path);
      const top = facts.doubt !== undefined || facts.tags.size > 0 ? this.unimportedAbove(path) : undefined;
      return top ? possibleFrom(facts, `${this.reader.label(top)} gives tags, and nothing imports it`) : [];
    }),
  );

  private readonly allHelpers = lazy((): Facts => {
    const facts = noFacts();
    const helpers = this.helpersUsingUs((path) => requestsInText(readFileSync(path, 'utf8')).loaded);
    for (const path of helpers) absorb(facts, this.graph.reachedFrom(path));
    facts.doubt ??= this.reader.packages.dependencyUsingUs(this.context.config.rootDir);
    return facts;
  });

  private helpersUsingUs(requestsOf: (path: string) => readonly string[]): string[] {
    const leadsToTags = (request: string, from: string): boolean => {
      if (request.startsWith('.')) return this.reader.leavesProject(request, from);
      if (!this.tagRequests.has(request)) this.tagRequests.set(request, this.reader.leadsToTags(request, from));
      return this.tagRequests.get(request) === true;
    };
    // Sorted, so that every machine of a sharded run comes to the same answer.
    return this.context.hasteFS
      .getAllFiles()
      .filter((path) => CODE.test(path) && !/\.d\.[cm]?ts$/.test(path) && !this.reader.isTestFile(path))
      .sort()
      .filter((path) => requestsOf(path).some((request) => leadsToTags(request, path)));
  }

  /** Each request in the project, by its last word, so that only a few need resolving to find a module's importers. */
  private readonly requestsByStem = lazy((): Map<string, [from: string, request: string][]> => {
    const { hasteFS } = this.context;
    const index = new Map<string, [string, string][]>();
    for (const from of hasteFS.getAllFiles()) {
      for (const request of hasteFS.getDependencies(from) ?? []) {
        const stem = stemOf(request.startsWith('.') ? resolve(dirname(from), request) : request);
        if (!index.has(stem)) index.set(stem, []);
        index.get(stem)?.push([from, request]);
      }
    }
    return index;
  });

  private importersOf(path: string): string[] {
    const leadsHere = ([from, request]: [string, string]): boolean =>
      this.reader.resolver.filesFor(request, from).includes(path);
    const likely = (this.requestsByStem().get(stemOf(path)) ?? []).filter(leadsHere);
    // An alias or a workspace's name need not resemble the file's.
    const aliased = (): [string, string][] =>
      [...this.requestsByStem().values()].flat().filter((each) => !each[1].startsWith('.') && leadsHere(each));
    return (likely.length > 0 ? likely : aliased()).map(([from]) => from);
  }

  /** This module or one that leads to it, which nothing imports and Jest does not load by itself. */
  private unimportedAbove(start: string): string | undefined {
    const reached = new Set([start]);
    for (const path of reached) {
      if (this.reader.isTestFile(path) || this.setUpFiles.includes(path)) continue;
      const importers = this.importersOf(path).filter((importer) => importer !== path);
      if (importers.length === 0) return path;
      for (const importer of importers) reached.add(importer);
    }
    return undefined;
  }
}
