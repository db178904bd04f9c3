import { abortOf, type Skip } from '../../../support/errors/abort';
import { suggest } from '../../../support/errors/suggest';
import type { TreeNode } from '../../state/plan';
import { failure, settle } from '../../state/verdict';
import { cycleIn, cyclicGroups, inPostOrder } from './cycles';

/** Longer cycles are cut in messages, and all their members get one message. */
const MOST_LINKS = 10;

const nameIndexes = new WeakMap<readonly TreeNode[], Map<string, TreeNode[]>>();

/** The node and its siblings that have a name, as written or as displayed. */
function siblingsNamed(node: TreeNode, name: string): readonly TreeNode[] {
  const siblings = node.parent?.children ?? [];
  let index = nameIndexes.get(siblings);
  if (!index) {
    nameIndexes.set(siblings, (index = new Map()));
    for (const sibling of siblings) {
      for (const key of new Set([sibling.name, sibling.declaredName])) {
        if (!index.has(key)) index.set(key, []);
        index.get(key)?.push(sibling);
      }
    }
  }
  return index.get(name) ?? [];
}

function dependenciesOf(node: TreeNode): TreeNode[] {
  return (node.options.dependsOn ?? []).flatMap((name) => siblingsNamed(node, name));
}

function cycleProblem(group: readonly TreeNode[], start: TreeNode): string {
  const names = cycleIn(group, start, dependenciesOf).map(({ name }) => `"${name}"`);
  if (names.length > MOST_LINKS) names.splice(MOST_LINKS - 1, names.length - MOST_LINKS, '…');
  return `these form a cycle: ${names.join(' → ')}. Remove one link.`;
}

function cycleProblems(siblings: readonly TreeNode[]): Map<TreeNode, string> {
  const problems = new Map<TreeNode, string>();
  for (const group of cyclicGroups(siblings, dependenciesOf)) {
    const shared = group.length > MOST_LINKS ? cycleProblem(group, group.at(-1) as TreeNode) : undefined;
    for (const node of group) problems.set(node, shared ?? cycleProblem(group, node));
  }
  return problems;
}

function dependencyProblem(node: TreeNode, cycle: string | undefined): string | undefined {
  const unknown = node.options.dependsOn?.find((name) => siblingsNamed(node, name).length === 0);
  if (unknown !== undefined) {
    const names = node.parent?.children.flatMap((sibling) => (sibling === node ? [] : sibling.name)) ?? [];
    return `no sibling is named "${unknown}". ${suggest(unknown, names)}`;
  }
  if (cycle) return cycle;
  // Jest starts a block's concurrent tests together, at the place of the first.
  if (node.kind === 'test' && node.concurrent) return 'a concurrent test cannot wait for another. Run it in sequence.';
  return undefined;
}

/** Fails each child whose `dependsOn` cannot be met in any order. */
export function checkDependencies(block: TreeNode): void {
  const dependents = (block.parent ? block.children : [block, ...block.children]).filter(
    ({ options }) => options.dependsOn,
  );
  const cycles = cycleProblems(dependents);
  for (const child of dependents) {
    const problem = dependencyProblem(child, cycles.get(child));
    if (problem) settle(child, failure(new Error(`dependsOn: ${problem}`)));
  }
}

export function hasOrder(block: TreeNode): boolean {
  const isPlaced = ({ options }: TreeNode): boolean => options.order !== undefined || options.dependsOn !== undefined;
  return block.options.shuffle === false || block.children.some(isPlaced);
}

/** Puts a block's children, as declared or as shuffled, in the order that their annotations ask for. */
export function inRunOrder(block: TreeNode, children: readonly TreeNode[]): TreeNode[] {
  const place = ({ options }: TreeNode): number => options.order ?? Number.MAX_VALUE;
  const sorted = (block.options.shuffle === false ? block.children : children).toSorted((a, b) => place(a) - place(b));
  return inPostOrder(sorted, dependenciesOf);
}

function shortfall(dependency: TreeNode): string | undefined {
  const outcomes = new Set(dependency.leaves().map(({ outcome, verdict }) => outcome ?? verdict?.outcome));
  if (outcomes.has('failed')) return 'failed';
  if (outcomes.has('passed')) return undefined;
  return outcomes.has('deselected') ? 'was not selected' : 'was skipped';
}

/** Jest retries a test after the rest of its block, by when those that needed it have been skipped. */
export function warnOfStaleSkips(root: TreeNode): void {
  const leaves = root.leaves();
  const anyFailed = leaves.some(({ outcome }) => outcome === 'failed');
  const isStale = (leaf: TreeNode): boolean =>
    leaf.verdict?.condition === 'dependsOn'
      ? leaf.path().every((level) => !unmetDependency(level))
      : !anyFailed && leaf.errors.some((error) => abortOf(error)?.condition === 'stepwise');
  for (const { fullName } of leaves.filter(isStale)) {
    root.file.warn(
      `"${fullName}" was skipped for a failure that jest.retryTimes later made good. Use retry(...), which retries at once.`,
    );
  }
}

/** Asked just before a node runs: names the first sibling that it needs and that did not pass. */
export function unmetDependency(node: TreeNode): Skip | undefined {
  for (const dependency of dependenciesOf(node)) {
    const what = shortfall(dependency);
    if (what) return { condition: 'dependsOn', reason: `depends on "${dependency.name}", which ${what}` };
  }
  return undefined;
}
