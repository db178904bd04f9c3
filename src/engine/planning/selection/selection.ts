import type { Settings } from '../../../settings/types';
import { failure, jestVerdict, type Verdict } from '../../state/verdict';
import type { PlanDraft } from '../draft';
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
  readonly provisional = new Set<PlanDraft>();

  constructor(
    private readonly settings: Settings,
    private readonly namePattern: RegExp | undefined,
  ) {
    this.testList = settings.testList && new TestListMatcher(settings.testList);
  }

  async select(drafts: readonly PlanDraft[]): Promise<void> {
    this.testList?.addKnownNames(drafts);
    const filters = this.settings.tags ?? this.testList ?? this.namePattern;
    for (const draft of drafts) {
      if (!draft.isLeaf) continue;
      const deselection = filters ? await this.whyDeselected(draft).catch(failure) : undefined;
      const { mode } = draft.declared;
      const verdict = deselection ?? (mode === 'skip' || mode === 'only' ? jestVerdict(mode) : undefined);
      // This replaces the failure of a bad row or title, which must not fail a run that leaves the case out.
      if (verdict) draft.verdict = verdict;
    }
  }

  private async whyDeselected(leaf: PlanDraft): Promise<Verdict | undefined> {
    const { tags } = this.settings;
    if (this.testList?.match(leaf) === false) return NOT_LISTED;
    const named = this.namePattern ? matchByPattern(leaf, this.namePattern) : true;
    if (named === false) return NOT_MATCHED;
    if (tags && (await matchByTags(leaf, tags.expression)) === false) return notTagged(tags.source);
    if (named === undefined) this.provisional.add(leaf);
    return undefined;
  }
}
