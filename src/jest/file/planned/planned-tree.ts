import type { TestFile } from '../../../api/test-file/test-file';
import type { RunRecord } from '../../../engine/results/result';
import { projectPath } from '../../../support/text/paths';
import { TreeNode } from '../../../engine/state/plan';
import type { CircusBlock, CircusNode, CircusState, CircusTest } from '../circus/shapes';

/** Pairs circus's blocks and tests with the nodes of our tree. */
export class Mirror {
  readonly root: TreeNode;
  private readonly nodes = new Map<CircusNode, TreeNode>();
  private readonly originals = new Map<TreeNode, CircusNode>();
  private readonly records = new Map<TreeNode, RunRecord>();

  constructor(
    private readonly state: CircusState,
    private readonly file: TestFile,
  ) {
    this.root = this.pair(
      state.rootDescribeBlock,
      new TreeNode('file', projectPath(file.rootDir, file.path), undefined, file),
    );
  }

  pair(original: CircusNode, node: TreeNode): TreeNode {
    this.nodes.set(original, node);
    this.originals.set(node, original);
    return node;
  }

  nodeOf(original: CircusNode): TreeNode {
    const known = this.nodes.get(original);
    if (known) return known;
    const parent = original.parent ? this.nodeOf(original.parent) : this.root;
    return this.pair(
      original,
      new TreeNode(original.type === 'test' ? 'test' : 'describe', original.name, parent, this.file),
    );
  }

  originalOf(node: TreeNode): CircusNode {
    return this.originals.get(node) as CircusNode;
  }

  testOf(leaf: TreeNode): CircusTest {
    return this.originalOf(leaf) as CircusTest;
  }

  recordOf(leaf: TreeNode): RunRecord {
    if (!this.records.has(leaf)) this.records.set(leaf, { failedAttempts: [] });
    return this.records.get(leaf) as RunRecord;
  }

  recordIfAny(leaf: TreeNode): RunRecord | undefined {
    return this.records.get(leaf);
  }

  /** Fills in the whole tree, once the file has declared everything. */
  complete(block: CircusBlock = this.state.rootDescribeBlock): void {
    this.nodeOf(block).children = block.children.map((child) => this.nodeOf(child));
    for (const child of block.children) {
      if (child.type === 'describeBlock') this.complete(child);
      else Object.assign(this.nodeOf(child), { mode: this.modeOf(child), concurrent: child.concurrent });
    }
  }

  /** Lets go of the tree before Jest copies the results, which is when a large file needs the most memory. */
  release(): void {
    for (const map of [this.nodes, this.originals, this.records]) map.clear();
    this.root.children = [];
  }

  private modeOf({ mode, parent }: CircusTest): TreeNode['mode'] {
    if (mode === 'skip' || parent.mode === 'skip') return 'skip';
    if (mode === 'todo') return 'todo';
    return this.state.hasFocusedTests && mode === undefined ? 'only' : undefined;
  }
}
