import type { TestContext } from '@jest/test-result';
import { absorb, type Facts, noFacts, type Possible } from './facts';
import { ModuleGraph } from './module-graph';
import { ModuleReader } from './module-reader';
import { UnseenModules } from './unseen-modules';

/** Jest would use it for ES modules, and it may find other files than the synchronous one. */
function hasAsyncResolver({ config }: TestContext): boolean {
  try {
    return config.resolver !== undefined && 'async' in (require(config.resolver) as object);
  } catch {
    return true;
  }
}

/** Finds the tags that each test file of a project can have, without running any code. */
export class TagScan {
  private readonly reader: ModuleReader;
  private readonly graph: ModuleGraph;
  private readonly unseen: UnseenModules;
  /** What Jest loads before each test file. */
  private readonly setUpFiles: readonly string[];
  private readonly isBlind: boolean;

  constructor(context: TestContext) {
    const { setupFiles, setupFilesAfterEnv, snapshotSerializers, testEnvironment } = context.config;
    this.setUpFiles = [testEnvironment, ...setupFiles, ...setupFilesAfterEnv, ...snapshotSerializers];
    this.reader = new ModuleReader(context);
    this.graph = new ModuleGraph((path) => this.reader.read(path));
    this.unseen = new UnseenModules(context, this.reader, this.graph, this.setUpFiles);
    this.isBlind = hasAsyncResolver(context);
  }

  /** Each item adds to those before it, and takes more work to find. */
  *possibleTags(testPath: string): Iterable<Possible> {
    const facts = this.reachedFrom(testPath);
    yield { tags: [...facts.tags] };
    if (facts.doubt) yield { tags: 'any', cause: facts.doubt };
    else if (this.isBlind) yield { tags: 'any', cause: "the project's resolver is asynchronous" };
    else if (facts.computedLoad) yield this.unseen.loadableBy(facts.computedLoad);
    else if (facts.isOpaque) yield* this.unseen.unimported();
  }

  private reachedFrom(testPath: string): Facts {
    const facts = noFacts();
    for (const path of [testPath, ...this.setUpFiles]) absorb(facts, this.graph.reachedFrom(path));
    // What a reference leads to may add another, which this loop then gets to.
    for (const request of facts.references) {
      for (const path of this.reader.resolver.filesFor(request, testPath)) absorb(facts, this.graph.reachedFrom(path));
    }
    return facts;
  }
}
