import type { AnyFunction, DeclaredAt } from '../../../api/test-file/runner';
import type { AwaitCases, Case } from '../../../engine/planning/cases';
import type { Planner } from '../../../engine/planning/planner';
import { NO_CASES } from '../../../engine/results/types';
import { jestVerdict, type Verdict } from '../../../engine/state/verdict';
import type { CircusBlock, CircusTest } from '../../internals/circus/shapes';
import type { JestFile } from '../jest-file';
import type { DeclaredTree } from './declared-tree';
import type { JestCalls } from './jest-calls';

/**
 * Declaring enough tests to reach the limit on cases would take minutes. So once a block's cases have declared this many,
 * and each as many as the others, the total is projected from that, and a file that would pass the limit fails at once.
 */
const TESTS_BEFORE_FORECAST = 10_000;

/** A block with an async source. Until its rows are there, it holds a placeholder. */
interface WaitingBlock {
  readonly block: CircusBlock;
  readonly body: AnyFunction;
  readonly awaitCases: AwaitCases;
}

/** Declares a block for each case of a parameterized block. */
export class BlockCases {
  /** The full names of the parameterized blocks that are declaring their cases, outermost first. */
  private readonly expanding: string[] = [];
  private readonly waiting: WaitingBlock[] = [];

  constructor(
    private readonly file: JestFile,
    private readonly planner: Planner,
    private readonly tree: DeclaredTree,
    private readonly calls: JestCalls,
  ) {}

  /** Runs in place of a parameterized block's function. */
  declare(eachArgs: readonly unknown[], body: AnyFunction, declaredAt: DeclaredAt): void {
    const block = this.file.circus.state.currentDescribeBlock;
    this.tree.draftOf(block).args = eachArgs;
    const cases = this.planner.casesOf(this.tree.draftOf(block));
    if (Array.isArray(cases)) return this.declareCases(block, cases, body, declaredAt);
    if (typeof cases === 'function') this.waiting.push({ block, body, awaitCases: cases });
    this.declarePlaceholder(typeof cases === 'function' ? undefined : cases, declaredAt);
  }

  /** Called for each test that circus adds. */
  countTest(): void {
    if (this.expanding[0] !== undefined) this.planner.caseCount.add(1, this.expanding[0]);
  }

  /** Declares the cases of each block with an async source. Those may have more such blocks. */
  async declareWaiting(): Promise<void> {
    for (const { block, body, awaitCases } of this.waiting) {
      if (!isInTree(block)) continue;
      const placeholder = block.children[0] as CircusTest;
      const isSkipped = block.mode === 'skip';
      const verdict = isSkipped
        ? jestVerdict('skip')
        : await this.planner.verdictBeforeSource(this.tree.draftOf(block));
      const cases = verdict ?? (await awaitCases());
      if (!Array.isArray(cases)) this.tree.draftOf(placeholder).placeholderFor = cases;
      else this.file.circus.declareLate(block, () => this.declareCases(block, cases, body, placeholder.asyncError));
    }
    this.waiting.length = 0;
  }

  private declareCases(block: CircusBlock, cases: readonly Case[], body: AnyFunction, declaredAt: DeclaredAt): void {
    const { fullName } = this.planner.planOf(this.tree.draftOf(block));
    this.expanding.push(fullName);
    try {
      this.declareEachCase(fullName, cases, body, declaredAt);
    } finally {
      this.expanding.pop();
    }
  }

  private declareEachCase(blockName: string, cases: readonly Case[], body: AnyFunction, declaredAt: DeclaredAt): void {
    const { calls } = this;
    const { caseCount } = this.planner;
    const sizes = new Set<number>();
    for (const [position, [declared, problem]] of cases.entries()) {
      const before = caseCount.total;
      const declareTests = (): unknown =>
        problem ? this.declarePlaceholder(problem, declaredAt) : body(...declared.args);
      calls.call({ declaredAt, describe: () => declared }, () =>
        calls.jestsOwn('describe')(declared.name, declareTests),
      );

      const size = caseCount.total - before;
      const isForeseeable = sizes.add(size).size === 1 && position >= 2 && size * position >= TESTS_BEFORE_FORECAST;
      if (isForeseeable) caseCount.check(size * (cases.length - position - 1), blockName);
    }
  }

  /** A block with no tests would be in no result, and then nothing could say why. */
  private declarePlaceholder(placeholderFor: Verdict | undefined, declaredAt: DeclaredAt): void {
    this.calls.call({ declaredAt, describe: () => ({ placeholderFor }) }, () =>
      this.file.circus.globals.test(NO_CASES, () => undefined),
    );
  }
}

/** A class's block is taken back when a later decorator adds to it. */
function isInTree(block: CircusBlock): boolean {
  return !block.parent || (block.parent.children.includes(block) && isInTree(block.parent));
}
