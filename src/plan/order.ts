import { abortOf, type Skip } from '../errors/abort';
import { suggest } from '../errors/suggest';
import type { TreeNode } from '../tree/node';
import { failure, settle } from '../tree/verdicts';

function siblingsOf(node: TreeNode): readonly TreeNode[] {
  return node.parent?.children.filter((sibling) => sibling !== node) ?? [];
}

function isNamed(node: TreeNode, name: string): boolean {
  return node.name === name || node.declaredName === name;
}

function dependenciesOf(node: TreeNode): TreeNode[] {
  return (node.options.dependsOn ?? []).flatMap(
    (name) => node.parent?.children.filter((each) => isNamed(each, name)) ?? [],
  );
}

function cycleThrough(
  start: TreeNode,
  trail: TreeNode[] = [start],
  seen = new Set<TreeNode>(),
): TreeNode[] | undefined {
  for (const next of dependenciesOf(trail.at(-1) as TreeNode)) {
    if (next === start) return [...trail, next];
    const cycle = seen.has(next) ? undefined : cycleThrough(start, [...trail, next], seen.add(next));
    if (cycle) return cycle;
  }
  return undefined;
}

function dependencyProblem(node: TreeNode): string | undefined {
  const unknown = node.options.dependsOn?.find((name) => !node.parent?.children.some((each) => isNamed(each, name)));
  if (unknown !== undefined) {
    const names = siblingsOf(node).map(({ name }) => name);
    return `no sibling is named "${unknown}". ${suggest(unknown, names)}`;
  }
  const cycle = cycleThrough(node);
  if (cycle) return `these form a cycle: ${cycle.map(({ name }) => `"${name}"`).join(' → ')}. Remove one link.`;
  // Jest starts a block's concurrent tests together, at the place of the first.
  if (node.kind === 'test' && node.concurrent) return 'a concurrent test cannot wait for another. Run it in sequence.';
  return undefined;
}

/** Fails each child whose `dependsOn` cannot be met in any order. */
export function checkDependencies(block: TreeNode): void {
  for (const child of block.parent ? block.children : [block, ...block.children]) {
    const problem = child.options.dependsOn && dependencyProblem(child);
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
  const seen = new Set<TreeNode>();
  const ordered: TreeNode[] = [];
  const visit = (node: TreeNode): void => {
    if (seen.has(node)) return;
    seen.add(node);
    dependenciesOf(node).forEach(visit);
    ordered.push(node);
  };
  sorted.forEach(visit);
  return ordered;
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
  const isStale = (leaf: TreeNode): boolean =>
    leaf.verdict?.condition === 'dependsOn'
      ? leaf.path().every((level) => !unmetDependency(level))
      : leaf.errors.some((error) => abortOf(error)?.condition === 'stepwise') &&
        !leaves.some(({ outcome }) => outcome === 'failed');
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
