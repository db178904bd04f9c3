import type { TestContext } from '@jest/test-result';
import { basename, dirname, resolve } from 'node:path';
import { lazy } from '../../../support/loading/lazy';
import { setUpFilesOf, testFileMatcher } from '../test-files';
import { CODE } from './computed-names';
import { type Possible, possibleFrom } from './facts';
import type { ModuleGraph } from './module-graph';
import type { ModuleReader } from './module-reader';

/** The usual names, for the files of a project that is not in this run. */
const NAMED_AS_TEST = /\.(?:test|spec)\.[cm]?[jt]sx?$/;

/** The word that a request for this file is likely to end in. */
function stemOf(path: string): string {
  const stem = basename(path).replace(/\..*/, '');
  return stem === 'index' ? basename(dirname(path)) : stem;
}

/** A module that gives tags and that nothing imports is loaded somehow, perhaps by an installed package. */
export class UnimportedHelpers {
  /** By request alone: resolving each one from every folder of a project would take seconds. */
  private readonly tagRequests = new Map<string, boolean>();
  private readonly isLoadedByJest: (path: string) => boolean;

  /** `projects` are all those of the run, which may well share a `rootDir`. */
  constructor(
    private readonly context: TestContext,
    projects: readonly TestContext[],
    private readonly reader: ModuleReader,
    private readonly graph: ModuleGraph,
  ) {
    const matchers = projects.map(testFileMatcher);
    const setUpFiles = new Set(projects.flatMap(setUpFilesOf));
    this.isLoadedByJest = (path): boolean =>
      NAMED_AS_TEST.test(path) || setUpFiles.has(path) || matchers.some((matches) => matches(path));
  }

  readonly possibleTags = lazy((): Possible[] =>
    this.helpersUsingUs().flatMap((path) => {
      const facts = this.graph.reachedFrom(path);
      const top = facts.doubt !== undefined || facts.tags.size > 0 ? this.unimportedAbove(path) : undefined;
      return top
        ? possibleFrom(
            facts,
            `${this.reader.label(top)} gives tags, and nothing imports it by name, so an installed package may load it`,
          )
        : [];
    }),
  );

  private helpersUsingUs(): string[] {
    const { hasteFS } = this.context;
    const leadsToTags = (request: string, from: string): boolean => {
      if (request.startsWith('.')) return this.reader.leavesProject(request, from);
      if (!this.tagRequests.has(request)) this.tagRequests.set(request, this.reader.leadsToTags(request, from));
      return this.tagRequests.get(request) === true;
    };
    // Sorted, so that every machine of a sharded run comes to the same answer.
    return hasteFS
      .getAllFiles()
      .filter((path) => CODE.test(path) && !/\.d\.[cm]?ts$/.test(path) && !this.isLoadedByJest(path))
      .sort()
      .filter((path) => hasteFS.getDependencies(path)?.some((request) => leadsToTags(request, path)));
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
      if (this.isLoadedByJest(path)) continue;
      const importers = this.importersOf(path).filter((importer) => importer !== path);
      if (importers.length === 0) return path;
      for (const importer of importers) reached.add(importer);
    }
    return undefined;
  }
}
