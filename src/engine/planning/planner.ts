import { messageOf } from '../../support/errors/misuse';
import { extensionsWith } from '../state/applied';
import type { TreeNode } from '../state/plan';
import { failure, isUndecided, settle } from '../state/verdict';
import { CaseCount } from './case-limit';
import { expand, sourcesOf, writtenSources } from './cases';
import { firstRefusal } from './conditions';
import { configure } from './configure';
import { applyDisplayNames } from './naming';
import { checkDependencies } from './order/order';
import { isDynamic, resolve } from './resolve';
import { NOT_MATCHED, type Selection } from './selection/selection';

/** A `when` or a `transform` may have given a test its first source, or taken its only `repeated` away. */
function reclassify(test: TreeNode): void {
  if (test.declaredAs !== 'test' || test.data || test.mode === 'todo') return;
  test.parameterized = sourcesOf(test).length > 0 || writtenSources(test).some(({ name }) => name !== 'repeated');
}

/** Settles the node and all beneath it, if a condition refuses or fails. */
async function judge(node: TreeNode): Promise<void> {
  try {
    if (isDynamic(node)) await resolve(node);
    reclassify(node);
    const refusal = await firstRefusal(node);
    if (refusal) settle(node, refusal);
    else if (extensionsWith(node, 'configure').length > 0) await configure(node);
  } catch (error) {
    settle(node, failure(error));
  }
}

function hasQuestions(node: TreeNode): boolean {
  return node.applied.extensions.length > 0 || isDynamic(node);
}

/** A test that `-t` does not name and that has no cases after all was never asked for. */
function dropIfProvisional(leaf: TreeNode): void {
  if (!leaf.isLeaf) return;
  if (leaf.verdict?.outcome === 'failed') {
    leaf.file.warn(`-t could not look at the cases of "${leaf.fullName}". ${messageOf(leaf.verdict.error)}`);
  }
  leaf.verdict = NOT_MATCHED;
}

function isInCase(node: TreeNode): boolean {
  return node.path().some(({ data }) => data);
}

async function decide(nodes: readonly TreeNode[], selection: Selection, count: CaseCount): Promise<void> {
  for (const node of nodes) {
    if (!node.hasLeaf(isUndecided)) continue;
    if (hasQuestions(node)) await judge(node);
    if (!node.verdict && node.isLeaf && node.parameterized) {
      node.verdict = await expand(node);
      // In a parameterized block, the test itself has been counted.
      count.add(node.children.length - (isInCase(node) ? 1 : 0), node.fullName);
      await selection.select(node.children);
    }
    if (node.verdict || node.isLeaf) continue;
    await decide(node.children, selection, count);
    checkDependencies(node);
  }
}

/** Decides, before any hook, what runs: names, selection, conditions, then cases. A test with no verdict runs. */
export async function plan(
  root: TreeNode,
  selection: Selection,
  count: CaseCount = new CaseCount(root.file.settings),
): Promise<void> {
  const nodes = root.all();
  // A block's source has looked at these before every annotate() was seen.
  for (const node of nodes) node.applied = undefined;
  await applyDisplayNames(nodes);
  await selection.select(nodes);
  await decide([root], selection, count);
  selection.provisional.forEach(dropIfProvisional);
}
