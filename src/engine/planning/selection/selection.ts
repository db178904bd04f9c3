import type { Match } from '../../../settings/tags/match';
import type { Settings } from '../../../settings/types';
import { messageOf } from '../../../support/errors/misuse';
import { allUnder, pathTo } from '../../state/plan';
import { refusalOfMark } from '../../state/skips';
import { failure, jestVerdict, type Verdict } from '../../state/verdict';
import type { PlanDraft } from '../draft';
import { applyWhensAndTransforms } from '../when-and-transform';
import { asksInside, couldMatchACase, matchByPattern, TestListMatcher } from './by-name';
import { matchByTags, mayBeTransformed, rulesOutBlock } from './by-tags';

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
  /** Tests and blocks that another test needs. `-t` does not apply in them. */
  private readonly needed = new Set<PlanDraft>();
  /** The failures of bad rows that `-t` left out, in case they are needed after all. */
  private readonly setAside = new Map<PlanDraft, Verdict>();

  constructor(
    private readonly settings: Settings,
    readonly namePattern: RegExp | undefined,
  ) {
    this.testList = settings.testList && new TestListMatcher(settings.testList);
  }

  async select(drafts: readonly PlanDraft[]): Promise<void> {
    this.testList?.addKnownNames(drafts);
    const filters = this.settings.tags ?? this.testList ?? this.namePattern;
    for (const draft of drafts) {
      if (!draft.isLeaf) continue;
      const deselection = filters ? await this.whyDeselected(draft).catch(failure) : undefined;
      // A filter that leaves a focused test out does not bring the others back.
      const refusal = draft.declared.isFocused ? refusalOfMark(this.settings, 'only') : undefined;
      const verdict = refusal ?? deselection ?? this.verdictOfMode(draft);
      if (verdict === NOT_MATCHED && draft.verdict) this.setAside.set(draft, draft.verdict);
      // This replaces the failure of a bad row or title, which must not fail a run that leaves the case out.
      if (verdict) draft.verdict = verdict;
    }
  }

  /** Selects a test or block as if `-t` matched it, and says whether that changed anything. Other filters still apply. */
  async selectAsNeeded(dependency: PlanDraft): Promise<boolean> {
    if (this.needed.has(dependency)) return false;
    this.needed.add(dependency);
    const leaves = allUnder(dependency).filter(({ isLeaf }) => isLeaf);
    const wasProvisional = leaves.filter((leaf) => this.provisional.delete(leaf)).length > 0;
    const leftOut = leaves.filter(({ verdict }) => verdict === NOT_MATCHED);
    for (const leaf of leftOut) leaf.verdict = this.setAside.get(leaf);
    await this.select(leftOut);
    // A block may have been ruled out while these still had a verdict of their own.
    for (const leaf of leftOut) leaf.verdict ??= pathTo(leaf).findLast(({ verdict }) => verdict)?.verdict;
    return wasProvisional || leftOut.some(({ verdict }) => verdict?.outcome !== 'deselected');
  }

  /** The verdict for all that a block may turn out to hold, if its own tags give one. */
  async verdictOfOwnTags(block: PlanDraft): Promise<Verdict | undefined> {
    const { tags } = this.settings;
    return tags && (await rulesOutBlock(block, tags.expression)) ? notTagged(tags.source) : undefined;
  }

  /** Whether the filters might have chosen a test in a block that could not declare any. */
  async mayHaveChosenIn(block: PlanDraft): Promise<boolean> {
    if (this.namePattern && !couldMatchACase(this.namePattern, block.fullName)) return false;
    if (this.testList && !this.testList.mayChooseIn(block) && !this.testList.match(block)) return false;
    return !(await this.verdictOfOwnTags(block).catch(() => undefined));
  }

  private verdictOfMode({ declared: { mode } }: PlanDraft): Verdict | undefined {
    const refusal = mode === 'skip' || mode === 'todo' ? refusalOfMark(this.settings, mode) : undefined;
    return refusal ?? (mode === 'skip' || mode === 'only' ? jestVerdict(mode) : undefined);
  }

  private matchName(leaf: PlanDraft): Match {
    const isNeeded = this.needed.size > 0 && pathTo(leaf).some((level) => this.needed.has(level));
    return !this.namePattern || isNeeded || matchByPattern(leaf, this.namePattern);
  }

  /** Whether a `transform` may give a test its first source, and so cases that a filter asks for by name. */
  private mayGetNamedCases(leaf: PlanDraft): boolean {
    const { namePattern, testList } = this;
    if (leaf.parameterized || leaf.declared.data || !(namePattern ?? testList) || !mayBeTransformed(leaf)) return false;
    return (!namePattern || couldMatchACase(namePattern, leaf.fullName)) && (testList?.mayChooseIn(leaf) ?? true);
  }

  private async whyDeselected(leaf: PlanDraft): Promise<Verdict | undefined> {
    const { tags } = this.settings;
    // If it fails, it fails the test only if that is selected.
    if (this.mayGetNamedCases(leaf)) await applyWhensAndTransforms(leaf).catch(() => undefined);
    if (this.testList?.match(leaf) === false) return NOT_LISTED;
    const named = this.matchName(leaf);
    if (named === false) return NOT_MATCHED;
    if (tags && (await matchByTags(leaf, tags.expression)) === false) return notTagged(tags.source);
    if (named === undefined) this.provisional.add(leaf);
    return undefined;
  }
}

async function reconsider(placeholder: PlanDraft, why: Verdict, selection: Selection): Promise<void> {
  const block = placeholder.parent as PlanDraft;
  const isByCondition = block.verdict === why && why.outcome !== 'deselected';
  if ((!isByCondition && why.outcome !== 'failed') || !(await selection.mayHaveChosenIn(block))) return;
  // Most patterns for -t could match in any block, and must not fail a run of one test for another block's sake.
  if (placeholder.verdict === NOT_MATCHED ? asksInside(selection.namePattern, block.fullName) : isByCondition) {
    placeholder.verdict = why;
    selection.testList?.matchAllIn(block);
  } else {
    const cause = why.outcome === 'failed' ? messageOf(why.error) : `It is skipped: ${why.reason}`;
    block.file.warn(`the filter could not look at the tests of "${block.fullName}". ${cause}`);
  }
}

export async function decidePlaceholder(placeholder: PlanDraft, selection: Selection): Promise<void> {
  const why = placeholder.declared.placeholderFor as Verdict;
  if (placeholder.verdict?.outcome === 'deselected') await reconsider(placeholder, why, selection);
  placeholder.verdict ??= why;
  placeholder.parameterized = true;
}
