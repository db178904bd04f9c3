import { type CaseData, flattenAnnotations, partsOf, type Source } from '../../api/annotations/annotation';
import { checkPlacement } from '../../api/annotations/placement';
import { readCases, sourceTimedOut } from '../../api/sources/source';
import { caseTitler } from '../../api/sources/titles/case-title';
import { isThenable } from '../../support/async/awaitable';
import { Deadline } from '../../support/async/deadline';
import { markAbortHandled } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { currentAttempt } from '../state/attempt-record';
import { type Declared, NONE } from '../state/declared';
import type { Plan } from '../state/plan';
import { skipVerdict } from '../state/skips';
import { failure, type Verdict } from '../state/verdict';
import { PlanDraft } from './draft';

/** One case, and the failure that it gets alone if its row or title is bad. */
export type Case = readonly [declared: Declared, problem: Verdict | undefined];

/** The sources that are written on a test or block and apply to it. */
export function sourcesOf({ applied, declared }: Plan): Source[] {
  return applied.present.flatMap(({ annotation, owner }) => (owner === declared && partsOf(annotation).source) || []);
}

/** The sources that are written on a test or block, whether or not their `when` holds. */
export function writtenSources({ annotations }: Plan): Source[] {
  return flattenAnnotations(annotations).flatMap((each) => partsOf(each).source ?? []);
}

function sourceNames(plan: Plan): string {
  return [...new Set(sourcesOf(plan).map(({ name }) => name))].join(' or ');
}

function verdictOnThrowingSource(plan: Plan, thrown: unknown): Verdict {
  const abort = markAbortHandled(thrown);
  if (abort) return skipVerdict(plan, 'aborted', abort);
  return failure(explain(`The source ${sourceNames(plan)} failed`, thrown));
}

/** For sources that were allowed to be empty. Any other has thrown. */
function verdictOnEmptySource(plan: Plan): Verdict {
  const condition = sourceNames(plan);
  return skipVerdict(plan, 'disabled', { condition, reason: `${condition} gave no cases` });
}

function casesFrom(plan: Plan, rows: readonly CaseData[]): Case[] {
  const { declared: parent, concurrent, file } = plan;
  const { kind, parameterCount } = parent;
  // Only a block with an async source has been renamed by now, and its titles must be those of any other block.
  const displayName = kind === 'test' ? plan.name : parent.name;
  const { title, unnumbered: unnumberedTitle } = caseTitler(contextOf(plan), displayName);
  return rows.map((data, position) => {
    const { annotations = NONE } = data;
    let name = `[${position + 1}]`;
    let problem: unknown = data.error;
    try {
      name = title(data, position + 1);
      if (annotations.length > 0)
        checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', file.settings.knownTags);
    } catch (error) {
      problem ??= explain('This case cannot be made', error);
    }
    // A block's function is called once for each case, so this is its only chance to get a row of its own.
    const own = kind === 'describe' && data.sharesArgs && data.freshArgs ? data.freshArgs() : data.args;
    const args = parent.args.length > 0 ? [...parent.args, ...own] : own;
    return [
      {
        kind,
        name,
        parent,
        children: NONE,
        annotations,
        parameterized: false,
        args,
        concurrent,
        parameterCount,
        data,
        unnumberedTitle,
      },
      problem === undefined ? undefined : failure(problem),
    ];
  });
}

/** The cases of a parameterized block, or why it has none. */
export type BlockCases = Case[] | Verdict;

/** For a block whose source is async: lets that go on, and waits for it. */
export type AwaitCases = () => Promise<BlockCases>;

export function casesOfBlock(block: Plan): BlockCases | AwaitCases {
  const casesOrVerdict = (rows: CaseData[]): BlockCases =>
    rows.length === 0 ? verdictOnEmptySource(block) : casesFrom(block, rows);
  let want = (): void => undefined;
  const wanted = new Promise<void>((resolve) => (want = resolve));
  // Not the block's own deadline, which must go on running for the block's conditions.
  const deadline = new Deadline();
  let reading: ReturnType<typeof readCases>;
  try {
    reading = readCases(sourcesOf(block), contextOf(block), { deadline, wanted });
  } catch (error) {
    return verdictOnThrowingSource(block, error);
  }
  if (!isThenable(reading)) return casesOrVerdict(reading);
  // The source's time stands still from its first wait, while the rest of the file loads, until it is wanted.
  void deadline.pauseFor(wanted);
  // Nothing waits for the source of a block that does not run.
  deadline.pauseWith(currentAttempt(block).deadline, reading).catch((error: unknown) => void markAbortHandled(error));
  return async () => {
    const ms = block.file.settings.sourceTimeout;
    want();
    try {
      return casesOrVerdict(await deadline.limit(reading, ms, () => sourceTimedOut(ms)));
    } catch (error) {
      return verdictOnThrowingSource(block, error);
    }
  };
}

/** Gives a parameterized test its cases, or says why it has none. */
export async function addCases(test: PlanDraft): Promise<Verdict | undefined> {
  const sources = sourcesOf(test);
  if (sources.length === 0) {
    return failure(
      new Error('None of the sources of this test applies here. Add one outside when(...), or a condition.'),
    );
  }
  const ms = test.file.settings.sourceTimeout;
  try {
    const { deadline } = currentAttempt(test);
    const rows = await deadline.limit(readCases(sources, contextOf(test), { deadline }), ms, () => sourceTimedOut(ms));
    const cases = casesFrom(test, rows);
    // Each row is padded to the longest, or Jest would pass `done` in place of a missing value.
    const argumentCount = cases.reduce((most, [{ args }]) => Math.max(most, args.length), 0);
    test.children = cases.map(([declared, verdict]) => {
      const draft = new PlanDraft(test.file, declared, test);
      draft.verdict = verdict;
      draft.argumentCount = argumentCount;
      return draft;
    });
  } catch (error) {
    return verdictOnThrowingSource(test, error);
  }
  return test.isLeaf ? verdictOnEmptySource(test) : undefined;
}
