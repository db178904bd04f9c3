import { type CaseData, partsOf, type Source, unfold } from '../../api/annotations/annotation';
import { checkPlacement } from '../../api/annotations/placement';
import { withinTime } from '../../support/async/time-limit';
import { contextOf } from '../context/context';
import { heedAbort } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { caseTitler } from '../../api/sources/titles/case-title';
import { readCases, sourceTimedOut } from '../../api/sources/source';
import { TreeNode, type Verdict } from '../state/plan';
import { failure, skipVerdict } from '../state/verdict';

/** The sources that are written on a node and apply to it. */
export function sourcesOf(node: TreeNode): Source[] {
  return node.applied.present.flatMap(({ annotation, owner }) => (owner === node && partsOf(annotation).source) || []);
}

/** The sources that are written on a node, whether or not their `when` holds. */
export function writtenSources(node: TreeNode): Source[] {
  return unfold(node.annotations).flatMap((each) => partsOf(each).source ?? []);
}

function namesOf(sources: readonly Source[]): string {
  return [...new Set(sources.map(({ name }) => name))].join(' or ');
}

/** The verdict on a parameterized test or block whose sources threw. */
export function sourceVerdict(node: TreeNode, thrown: unknown): Verdict {
  const abort = heedAbort(thrown);
  if (abort) return skipVerdict(node, 'aborted', abort);
  return failure(explain(`The source ${namesOf(sourcesOf(node))} failed`, thrown));
}

/** The verdict on a parameterized test or block whose sources were allowed to be empty, and were. */
export function emptyVerdict(node: TreeNode): Verdict {
  const condition = namesOf(sourcesOf(node));
  return skipVerdict(node, 'disabled', { condition, reason: `${condition} gave no cases` });
}

/** Makes a node for each case. One whose row or title is bad fails alone. */
export function caseNodes(template: TreeNode, cases: readonly CaseData[]): TreeNode[] {
  const titler = caseTitler(contextOf(template));
  template.unnumberedTitle = titler.unnumbered;
  const { declaredAs, file } = template;
  return cases.map((data, position) => {
    let title = `[${position + 1}]`;
    let problem: unknown = data.error;
    try {
      title = titler.title(data, position + 1);
      if (data.annotations)
        checkPlacement(data.annotations, declaredAs === 'test' ? 'test' : 'suite', file.settings.knownTags);
    } catch (error) {
      problem ??= explain('This case cannot be made', error);
    }
    const node = new TreeNode(declaredAs, title, template, file);
    node.data = data;
    node.args = template.args.length > 0 ? [...template.args, ...data.args] : data.args;
    node.annotations = data.annotations ?? node.annotations;
    node.concurrent = template.concurrent;
    if (problem !== undefined) node.verdict = failure(problem);
    return node;
  });
}

/** Gives a parameterized test its cases, or says why it has none. */
export async function expand(template: TreeNode): Promise<Verdict | undefined> {
  const sources = sourcesOf(template);
  if (sources.length === 0) {
    return failure(
      new Error('None of the sources of this test applies here. Add one outside when(...), or a condition.'),
    );
  }
  const ms = template.file.settings.sourceTimeout;
  try {
    const cases = await withinTime(readCases(sources, contextOf(template)), ms, () => sourceTimedOut(ms));
    template.children = caseNodes(template, cases);
  } catch (error) {
    return sourceVerdict(template, error);
  }
  return template.isLeaf ? emptyVerdict(template) : undefined;
}
