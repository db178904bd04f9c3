import { partsOf, unfold } from '../annotations/annotation';
import { hasSource } from '../annotations/placement';
import { messageOf } from '../errors/misuse';
import { sourcesOf, writtenSources } from '../plan/cases';
import { NOT_MATCHED } from '../plan/selection';
import { hasMetadata, metadataOf } from '../results/metadata';
import { resultOf, siteLocation } from '../results/result';
import type { JupiterResult } from '../results/types';
import { isAnnotated } from '../tree/applied';
import type { Outcome, TreeNode, Verdict } from '../tree/node';
import { jestVerdict } from '../tree/verdicts';
import type { JestFile } from './jest-file';
import { type Mirror, testsUnder } from './mirror';
import type { CircusTest } from './shapes';
import { keepSnapshots } from './snapshots';

/** One for each of Jest's results, in the same order. */
export interface Collected {
  readonly fullName: string;
  readonly result: JupiterResult;
  /** Whether an annotation, an assumption or one of our filters had a say. */
  readonly touched: boolean;
}

const SKIPPED_ELSEWHERE: Verdict = {
  outcome: 'disabled',
  condition: 'skip',
  reason: 'skipped by the test environment',
  byJest: true,
};

/** Why circus skipped a test that we have no verdict on. */
function verdictOfJest(leaf: TreeNode, { state }: JestFile): Verdict {
  if (state.testNamePattern && !state.testNamePattern.test(leaf.fullName)) return NOT_MATCHED;
  return leaf.mode ? jestVerdict(leaf.mode) : SKIPPED_ELSEWHERE;
}

function outcomeOf(leaf: TreeNode, test: CircusTest, known: Verdict | undefined, jest: JestFile): [Outcome, Verdict?] {
  const isSkipped = jest.planOnly ? known !== undefined || leaf.mode !== undefined : test.status !== 'done';
  if (!isSkipped)
    return test.errors.length > 0 ? ['failed', known?.outcome === 'failed' ? known : undefined] : ['passed'];
  const verdict = known ?? verdictOfJest(leaf, jest);
  const isUnexplained = jest.planOnly && verdict.outcome === 'failed';
  return [verdict.outcome, isUnexplained ? { ...verdict, reason: messageOf(verdict.error) } : verdict];
}

export async function collectResults(
  jest: JestFile,
  mirror: Mirror,
  aborts: ReadonlyMap<TreeNode, Verdict>,
): Promise<(Collected | undefined)[]> {
  const collected: (Collected | undefined)[] = [];
  // The cases of one test share a place, and reading a stack is slow.
  const locations = new Map<unknown, JupiterResult['location']>();
  for (const test of testsUnder(jest.state.rootDescribeBlock)) {
    const leaf = mirror.nodeOf(test);
    const [outcome, verdict] = outcomeOf(leaf, test, aborts.get(leaf) ?? leaf.verdict, jest);
    if (outcome !== 'deselected' && leaf.verdict && hasMetadata(leaf)) {
      mirror.recordOf(leaf).properties = (await metadataOf(leaf)).properties;
    }
    const result = resultOf(leaf, outcome, verdict, mirror.recordIfAny(leaf));
    if (result.flaky || (verdict && outcome !== 'deselected')) {
      const declared = leaf.data ? leaf.parent : leaf;
      if (!locations.has(declared)) locations.set(declared, siteLocation(test.asyncError, jest.runRoot));
      result.location = locations.get(declared);
    }

    const touched = isAnnotated(leaf) || (!!verdict && !verdict.byJest) || !!(result.entries ?? result.attachments);
    const isWorthNoting = touched || verdict !== undefined || result.failedAttempts !== undefined;
    collected.push(isWorthNoting ? { fullName: verdict ? leaf.fullName : '', result, touched } : undefined);
  }
  return collected;
}

/** Jest keeps the snapshots of a skipped test by its name, which misses hints on Jest 29 and cases never made. */
export function protectSnapshots(
  jest: JestFile,
  mirror: Mirror,
  standIns: Iterable<TreeNode>,
  aborts: ReadonlyMap<TreeNode, Verdict>,
): void {
  const { snapshotState } = jest.globals.expect.getState();
  if (jest.planOnly) snapshotState._uncheckedKeys.clear();
  if (snapshotState._uncheckedKeys.size === 0) return;
  const nodes = mirror.root.all();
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

/** The name of every condition that is written in the file, whether or not it was evaluated. */
export function conditionNames(root: TreeNode): string[] {
  const names = new Set<string>();
  for (const { annotations, options, verdict } of root.all()) {
    if (verdict?.condition !== undefined && !verdict.byJest) names.add(verdict.condition);
    if (options.dependsOn) names.add('dependsOn');
    for (const { extensions = [], source } of unfold(annotations).map(partsOf)) {
      for (const { name, condition, beforeAll, beforeEach } of extensions)
        if (condition ?? beforeAll ?? beforeEach) names.add(name);
      if (source?.allowEmpty) names.add(source.name);
    }
  }
  return [...names];
}
