import type { Annotation, Context, RunOptions } from '../../api/annotations/types';
import type { TestFile } from '../../api/test-file/test-file';
import type { Applied } from './applied';
import type { Declared } from './declared';
import type { Verdict } from './verdict';

/** Step 2: what was decided, before any hook, for a file, block, test or case. */
export interface Plan {
  readonly file: TestFile;
  readonly declared: Declared;
  readonly parent: Plan | undefined;
  /** A block's tests and blocks, or a parameterized test's cases. */
  readonly children: readonly Plan[];
  /** The title, after `displayNames`. */
  readonly name: string;
  readonly fullName: string;
  readonly kind: Context['kind'];
  /** Whether it is one Jest test: a test, a case, or a parameterized test that has no cases. */
  readonly isLeaf: boolean;
  /** Whether it has a source, after `when` and `transform`. */
  readonly parameterized: boolean;
  /** What is written on it alone, after `transform`. */
  readonly annotations: readonly Annotation[];
  readonly applied: Applied;
  /** How many arguments come before a test's fixtures and `done`: the most that any case of the test has. */
  readonly argumentCount: number;
  readonly concurrent: boolean;
  readonly options: Readonly<RunOptions>;
  /** Why it does not run. With none, it runs. */
  readonly verdict: Verdict | undefined;
}

/** From the file down to `node`. */
export function pathTo<Node extends { readonly parent: Node | undefined }>(node: Node): Node[] {
  const path: Node[] = [];
  for (let level: Node | undefined = node; level; level = level.parent) path.push(level);
  return path.reverse();
}

/** `node` and everything beneath it, in order. */
export function allUnder<Node extends { readonly children: readonly Node[] }>(node: Node, into: Node[] = []): Node[] {
  into.push(node);
  for (const child of node.children) allUnder(child, into);
  return into;
}

export function leavesUnder(plan: Plan): Plan[] {
  return allUnder(plan).filter(({ isLeaf }) => isLeaf);
}

export function hasLeaf(plan: Plan, holds: (leaf: Plan) => boolean): boolean {
  return plan.isLeaf ? holds(plan) : plan.children.some((child) => hasLeaf(child, holds));
}
