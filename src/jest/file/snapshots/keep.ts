import { hasSource } from '../../../api/annotations/placement';
import { sourcesOf, writtenSources } from '../../../engine/planning/cases';
import { isAnnotated } from '../../../engine/state/applied';
import type { TreeNode, Verdict } from '../../../engine/state/plan';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import type { SnapshotState } from '../circus/shapes';

/** Jest 30 spells out line breaks in its keys, and Jest 29 does not. */
export function normalize(name: string): string {
  return name.replaceAll('\r', '\\r').replaceAll('\n', '\\n');
}

/**
 * Keeps `jest -u` from deleting the snapshots of `tests`, hinted or not, and of everything beneath `blocks`.
 * Both hold full names.
 */
function keepSnapshots(state: SnapshotState, tests: readonly string[], blocks: readonly string[]): void {
  const [testNames, blockNames] = [new Set(tests.map(normalize)), new Set(blocks.map(normalize))];
  for (const key of state._uncheckedKeys) {
    const name = normalize(key.replace(/ \d+$/, ''));
    const isKept =
      testNames.has(name) ||
      [...name.matchAll(/:? /g)].some(({ 0: gap, index }) =>
        gap === ' '
          ? blockNames.has(name.slice(0, index))
          : testNames.has(name.slice(0, index)) || blockNames.has(name.slice(0, index + 1)),
      );
    if (isKept) state._uncheckedKeys.delete(key);
  }
}

/** Jest keeps the snapshots of a skipped test by its name, which misses hints on Jest 29 and cases never made. */
export function protectSnapshots(
  jest: JestFile,
  mirror: Mirror,
  standIns: Iterable<TreeNode>,
  aborts: ReadonlyMap<TreeNode, Verdict>,
): void {
  const { snapshotState } = jest.globals.expect.getState();
  if (snapshotState._uncheckedKeys.size === 0) return;
  const nodes = mirror.root.all();
  if (jest.planOnly || nodes.some(({ verdict }) => verdict?.isNameless)) return snapshotState._uncheckedKeys.clear();
  const isOurs = (leaf: TreeNode): boolean => isAnnotated(leaf) || aborts.has(leaf) || leaf.verdict !== undefined;
  const mayHaveStopped = (leaf: TreeNode): boolean => leaf.outcome !== 'passed' || mirror.testOf(leaf).failing;
  const lacksCases = (node: TreeNode): boolean =>
    (node.parameterized && (node.isLeaf || node.children.some(({ verdict }) => verdict?.outcome === 'failed'))) ||
    sourcesOf(node).length < writtenSources(node).length;
  const unmade = [
    ...nodes.filter(lacksCases),
    ...[...standIns].flatMap(({ parent }) => (parent?.data ? parent.parent : parent) ?? []),
  ];
  // A test whose source is inside when(...) runs under its own name where that does not hold.
  const mayRunBare = (node: TreeNode): boolean =>
    node.parameterized && node.applied.guards.some((guard) => hasSource([guard]));
  const stopped = nodes.filter(
    (node) =>
      mayRunBare(node) || mirror.recordIfAny(node)?.cutShort || (node.isLeaf && isOurs(node) && mayHaveStopped(node)),
  );
  keepSnapshots(
    snapshotState,
    [...stopped, ...unmade].map(({ fullName }) => fullName),
    unmade.map(({ fullName }) => fullName),
  );
}
