import type { TestFile } from '../../api/test-file/test-file';
import { messageOf } from '../../support/errors/misuse';
import { counted } from '../../support/text/lines';
import { extensionsWith } from '../state/applied';
import type { Declared } from '../state/declared';
import { allUnder, hasLeaf, pathTo, type Plan } from '../state/plan';
import { failure, type Verdict } from '../state/verdict';
import { CaseCount } from './case-limit';
import { addCases, type AwaitCases, type BlockCases, casesOfBlock } from './cases';
import { verdictOfConditions } from './conditions';
import { configure } from './configure';
import { PlanDraft } from './draft';
import { applyDisplayNames } from './naming';
import { checkDependencies } from './order/order';
import { warnOfUndeclaredRowTags } from './selection/by-tags';
import { selectDependencies } from './selection/dependencies';
import { decidePlaceholder, NOT_MATCHED, Selection } from './selection/selection';
import { applyWhensAndTransforms, hasWhenOrTransform } from './when-and-transform';

function needsAsking(draft: PlanDraft): boolean {
  return !draft.wasAsked && (draft.applied.extensions.length > 0 || hasWhenOrTransform(draft));
}

/** Rules a test or block out if a condition refuses or fails, and otherwise asks how it should run. */
async function askExtensions(draft: PlanDraft): Promise<void> {
  draft.wasAsked = true;
  try {
    if (hasWhenOrTransform(draft)) await applyWhensAndTransforms(draft);
    const verdict = await verdictOfConditions(draft);
    if (verdict) draft.ruleOut(verdict);
    else if (extensionsWith(draft, 'configure').length > 0) await configure(draft);
  } catch (error) {
    draft.ruleOut(failure(error));
  }
}

/** Jest would pass `done` as the wrong parameter, and the test would wait for it until it timed out. */
function failIfTooManyParameters(test: PlanDraft): void {
  const { parameterCount = 0, data, mode } = test.declared;
  const given = test.argumentCount + test.applied.fixtures.length;
  if (test.verdict || mode || parameterCount <= given + 1 || (!data && given === 0)) return;
  const problem = `This test's function has ${counted(parameterCount, 'parameter')}, but gets ${counted(given, 'value')}`;
  test.verdict = failure(new Error(`${problem} and then done. Remove parameters, or add values.`));
}

/** This test was kept only because `-t` might match one of its cases. If it made none, it is deselected after all. */
function deselectIfCaseless(test: PlanDraft): void {
  if (!test.isLeaf) return;
  if (test.verdict?.outcome === 'failed') {
    test.file.warn(`-t could not look at the cases of "${test.fullName}". ${messageOf(test.verdict.error)}`);
  }
  test.verdict = NOT_MATCHED;
}

/** Makes the plans of one file. */
export class Planner {
  readonly caseCount: CaseCount;
  private readonly drafts = new Map<Declared, PlanDraft>();

  constructor(private readonly file: TestFile) {
    this.caseCount = new CaseCount(file.settings);
  }

  planOf(declared: Declared): Plan {
    return this.draftOf(declared);
  }

  /** Called while the file loads, since a block's function must declare the tests of each case then. */
  casesOf(block: Declared): BlockCases | AwaitCases {
    return casesOfBlock(this.draftWithPath(block));
  }

  /** Says why a block with an async source will not run, by planning it and the blocks around it ahead of the rest. */
  async verdictBeforeSource(block: Declared): Promise<Verdict | undefined> {
    const draft = this.draftWithPath(block);
    const path = pathTo(draft);
    await applyDisplayNames(path);
    const byTags = await new Selection(this.file.settings, undefined).verdictOfOwnTags(draft).catch(failure);
    if (byTags) return byTags;
    for (const level of path) {
      if (!level.verdict && needsAsking(level)) await askExtensions(level);
      if (level.verdict) return level.verdict;
    }
    return undefined;
  }

  /** For a file that has no annotation or filter: everything runs as it was declared. */
  acceptAsDeclared(root: Declared): void {
    this.draftTree(root);
  }

  /**
   * Decides, before any hook, what runs: names, selection, conditions, then cases. `namePattern` is Jest's `-t`.
   * Returns the lines of the test list that named something.
   */
  async decide(root: Declared, namePattern: RegExp | undefined): Promise<number[]> {
    const selection = new Selection(this.file.settings, namePattern);
    const rootDraft = this.draftTree(root);
    const drafts = allUnder(rootDraft);
    // The verdicts of `verdictBeforeSource` were given before the tree was whole.
    for (const draft of drafts) draft.verdict ??= draft.parent?.verdict;
    await applyDisplayNames(drafts);
    await selection.select(drafts);
    await this.decideEach([rootDraft], selection);
    if (namePattern) await selectDependencies(rootDraft, selection, (draft) => this.decideEach([draft], selection));
    selection.provisional.forEach(deselectIfCaseless);
    // Given last, so that a filter or condition that rules the block out gives the reason instead of its source.
    for (const draft of drafts) if (draft.declared.placeholderFor) await decidePlaceholder(draft, selection);
    for (const draft of allUnder(rootDraft)) if (draft.isLeaf) failIfTooManyParameters(draft);
    return [...(selection.testList?.matchedLines ?? [])];
  }

  /** Lets go of the plans before Jest copies the results, which is when a large file needs the most memory. */
  release(): void {
    this.drafts.clear();
  }

  private async decideEach(drafts: readonly PlanDraft[], selection: Selection): Promise<void> {
    for (const draft of drafts) {
      if (!hasLeaf(draft, ({ verdict }) => !verdict)) continue;
      if (needsAsking(draft)) await askExtensions(draft);
      if (!draft.verdict && draft.isLeaf && draft.parameterized) {
        draft.verdict = await addCases(draft);
        // In a parameterized block, the test itself was counted as it was declared.
        const isCounted = pathTo(draft).some(({ declared }) => declared.data);
        this.caseCount.add(draft.children.length - (isCounted ? 1 : 0), draft.fullName);
        warnOfUndeclaredRowTags(draft);
        await selection.select(draft.children);
      }
      if (draft.verdict || draft.isLeaf) continue;
      await this.decideEach(draft.children, selection);
      checkDependencies(draft);
    }
  }

  private draftOf(declared: Declared): PlanDraft {
    if (!this.drafts.has(declared)) {
      this.drafts.set(declared, new PlanDraft(this.file, declared, declared.parent && this.draftOf(declared.parent)));
    }
    return this.drafts.get(declared) as PlanDraft;
  }

  private draftWithPath(block: Declared): PlanDraft {
    const draft = this.draftOf(block);
    for (const level of pathTo(draft)) level.readDeclaration();
    return draft;
  }

  private draftTree(declared: Declared): PlanDraft {
    const draft = this.draftOf(declared);
    draft.readDeclaration();
    draft.children = declared.children.map((child) => this.draftTree(child));
    return draft;
  }
}
