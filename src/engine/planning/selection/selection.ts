import type { Settings } from '../../../settings/types';
import type { TreeNode, Verdict } from '../../state/plan';
import { failure, jestVerdict } from '../../state/verdict';
import { matchByPattern, TestListMatcher } from './by-name';
import { matchByTags } from './by-tags';

export const NOT_MATCHED: Verdict = { outcome: 'deselected', reason: 'its name does not match -t', byJest: true };
const NOT_LISTED: Verdict = { outcome: 'deselected', reason: 'the test list does not choose it' };

function notTagged(source: string): Verdict {
  return { outcome: 'deselected', reason: `its tags do not match "${source}"` };
}

/** Chooses the tests of one file by tags, test list and `-t`. */
export class Selection {
  readonly testList: TestListMatcher | undefined;
  /** Parameterized tests that are selected only in case `-t` matches one of their cases. */
  readonly provisional = new Set<TreeNode>();

  constructor(
    private readonly settings: Settings,
    private readonly namePattern: RegExp | undefined,
  ) {
    this.testList = settings.testList && new TestListMatcher(settings.testList);
  }

  async select(nodes: readonly TreeNode[]): Promise<void> {
    this.testList?.learn(nodes);
    const filters = this.settings.tags ?? this.testList ?? this.namePattern;
    for (const node of nodes) {
      if (!node.isLeaf) continue;
      const refusal = filters ? await this.refusal(node).catch(failure) : undefined;
      const verdict = refusal ?? (node.mode === 'skip' || node.mode === 'only' ? jestVerdict(node.mode) : undefined);
      // A test that is left out is not failed for a bad row or title either.
      if (verdict) node.verdict = verdict;
    }
  }

  private async refusal(leaf: TreeNode): Promise<Verdict | undefined> {
    const { tags } = this.settings;
    if (this.testList?.match(leaf) === false) return NOT_LISTED;
    const named = this.namePattern ? matchByPattern(leaf, this.namePattern) : true;
    if (named === false) return NOT_MATCHED;
    if (tags && (await matchByTags(leaf, tags.expression)) === false) return notTagged(tags.source);
    if (named === undefined) this.provisional.add(leaf);
    return undefined;
  }
}
