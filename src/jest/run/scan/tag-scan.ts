import type { TestContext } from '@jest/test-result';
import { unlessItThrows } from '../../../support/errors/checks';
import { lazy } from '../../../support/loading/lazy';
import { setUpFilesOf } from '../test-files';
import { ComputedNames, type Reach } from './computed-names';
import { absorb, type ComputedLoad, type Facts, noFacts, type Possible, possibleFrom } from './facts';
import { ModuleGraph } from './module-graph';
import { ModuleReader } from './module-reader';
import { COMPUTED } from './reading/written-names';
import { UnimportedHelpers } from './unimported-helpers';

/** Jest would use it for ES modules, and it may find other files than the synchronous one. */
function hasAsyncResolver({ config }: TestContext): boolean {
  const { resolver } = config;
  return resolver !== undefined && (unlessItThrows(() => 'async' in (require(resolver) as object)) ?? true);
}

function anyModule({ what, from }: ComputedLoad): string {
  const fix = from
    ? 'Write its folder first, as in `./plugins/${name}`'
    : 'Write it out, or give a function: () => rows()';
  return `${what} whose name is computed. ${fix}`;
}

/** Finds the tags that each test file of a project can have, without running any code. */
export class TagScan {
  private readonly reader: ModuleReader;
  private readonly graph: ModuleGraph;
  private readonly computedNames: ComputedNames;
  private readonly reached = new Map<Reach, Facts>();
  private readonly unimported: () => UnimportedHelpers;
  private readonly isBlind: boolean;

  /** `projects` are all those of the run. */
  constructor(
    private readonly context: TestContext,
    projects: readonly TestContext[],
  ) {
    this.reader = new ModuleReader(context);
    this.graph = new ModuleGraph((path) => this.reader.read(path));
    this.computedNames = new ComputedNames(context, this.reader.resolver, this.reader.packages);
    this.unimported = lazy(() => new UnimportedHelpers(context, projects, this.reader, this.graph));
    this.isBlind = hasAsyncResolver(context);
  }

  /** Each item adds to those before it, and takes more work to find. None matters after one with any tag. */
  *possibleTags(testPath: string): Iterable<Possible> {
    const facts = this.reachedFrom([testPath, ...setUpFilesOf(this.context)]);
    this.followReferences(facts, testPath);
    yield { tags: [...facts.tags] };
    if (facts.doubt) yield { tags: 'any', cause: facts.doubt };
    if (this.isBlind) yield { tags: 'any', cause: "the project's resolver is asynchronous" };
    // What one leads to may add another, which this loop then gets to.
    for (const load of facts.computedLoads) yield this.follow(load, facts, testPath);
    for (const [request, importer] of facts.missing) {
      const cause = `${importer} imports "${request}", which Jest's resolver cannot find`;
      if (!facts.virtual.has(request)) yield { tags: 'any', cause };
    }
    if (facts.isOpaque) yield* this.unimported().possibleTags();
  }

  private reachedFrom(paths: readonly string[]): Facts {
    const facts = noFacts();
    for (const path of paths) absorb(facts, this.graph.reachedFrom(path));
    return facts;
  }

  private followReferences(facts: Facts, testPath: string): void {
    for (const request of facts.references)
      absorb(facts, this.reachedFrom(this.reader.resolver.filesFor(request, testPath)));
  }

  private factsOf(reach: Reach): Facts {
    if (!this.reached.has(reach)) this.reached.set(reach, this.reachedFrom(reach.files));
    return this.reached.get(reach) as Facts;
  }

  private follow(load: ComputedLoad, facts: Facts, testPath: string): Possible {
    const from = load.from ?? testPath;
    const reach = this.computedNames.reachOf(load.name, from);
    if (!reach) return { tags: 'any', cause: anyModule(load) };
    absorb(facts, this.factsOf(reach));
    for (const path of facts.upward) {
      const above = this.computedNames.reachOf(
        load.name.replace(COMPUTED, () => path + COMPUTED),
        from,
      );
      if (!above) return { tags: 'any', cause: anyModule(load) };
      absorb(facts, this.factsOf(above));
    }
    this.followReferences(facts, testPath);
    const where = `${load.what} from ${this.reader.label(reach.folder) || '.'}/ by a computed name`;
    return possibleFrom(facts, `${where}, and ${facts.doubt ?? 'one there has the tag. Write more of the name'}`);
  }
}
