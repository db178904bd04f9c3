import type { CaseData } from '../../api/annotations/annotation';
import type { Annotation, Context, RunOptions } from '../../api/annotations/types';
import type { Skip } from '../../support/errors/abort';
import type { TestFile } from '../../api/test-file/test-file';
import { type Applied, applyStatically } from './applied';
import type { Resources } from './resources';

export type Outcome = 'passed' | 'failed' | 'disabled' | 'aborted' | 'deselected';

/** Why a test does not run, or why its run was cut short. */
export interface Verdict extends Partial<Skip> {
  readonly outcome: Exclude<Outcome, 'passed'>;
  readonly error?: unknown;
  /** Jest would have done the same without us. */
  readonly byJest?: boolean;
  /** Its title could not be made, so there is no telling which snapshots are its own. */
  readonly isNameless?: boolean;
}

/** What a test or block has put into its result. */
export interface Published {
  readonly entries: { key: string; value: string }[];
  readonly attachments: { name: string; base64: string }[];
}

const NONE: readonly never[] = Object.freeze([]);
const NO_OPTIONS: RunOptions = Object.freeze({});

/** A file, block, test or case. The tree knows nothing of Jest. */
export class TreeNode {
  readonly file: TestFile;
  /** The name before `displayNames`, which is the one that editors know. */
  readonly declaredName: string;
  children: readonly TreeNode[] = NONE;
  /** What is written on this node alone. */
  annotations: readonly Annotation[] = NONE;
  /** Whether it has a source, so that its children are its cases. */
  parameterized = false;
  /** Titles one of its cases as if that had no number, if their titles have numbers. */
  unnumberedTitle: ((data: CaseData) => string | undefined) | undefined;
  /** Set on a case. */
  data: CaseData | undefined;
  args: readonly unknown[] = NONE;
  /** Whether the user's code has looked at `args`, in which case its answer may differ for each case. */
  argsWereRead = false;
  /** Set where `.skip`, `.todo` or another test's `.only` keeps a test from running. */
  mode: 'skip' | 'todo' | 'only' | undefined;
  concurrent = false;
  options = NO_OPTIONS;
  verdict: Verdict | undefined;
  outcome: Outcome | undefined;
  attempt = 1;
  /** What this attempt has thrown so far, aborts included. */
  errors: readonly unknown[] = NONE;
  resources: Resources | undefined;
  published: Published | undefined;
  context: Context | undefined;
  private current: Applied | undefined;

  constructor(
    readonly declaredAs: 'file' | 'describe' | 'test',
    public name: string,
    readonly parent: TreeNode | undefined,
    file: TestFile,
  ) {
    this.file = file;
    this.declaredName = name;
  }

  /** Its own and its inherited annotations. Until it is resolved, what `when` holds is left out. */
  get applied(): Applied {
    return (this.current ??= applyStatically(this));
  }

  set applied(applied: Applied | undefined) {
    this.current = applied;
  }

  get kind(): Context['kind'] {
    if (this.declaredAs === 'file') return 'file';
    return this.declaredAs === 'describe' || this.parameterized ? 'suite' : 'test';
  }

  /** One Jest test: a test, a case, or a parameterized test that has no cases. */
  get isLeaf(): boolean {
    return this.declaredAs === 'test' && this.children.length === 0;
  }

  get fullName(): string {
    if (!this.parent) return '';
    return this.parent.parent ? `${this.parent.fullName} ${this.name}` : this.name;
  }

  /** From the file down to this node. */
  path(): TreeNode[] {
    return [...(this.parent?.path() ?? []), this];
  }

  /** This node and everything beneath it, in order. */
  all(into: TreeNode[] = []): TreeNode[] {
    into.push(this);
    for (const child of this.children) child.all(into);
    return into;
  }

  leaves(): TreeNode[] {
    return this.all().filter(({ isLeaf }) => isLeaf);
  }

  hasLeaf(holds: (leaf: TreeNode) => boolean): boolean {
    return this.isLeaf ? holds(this) : this.children.some((child) => child.hasLeaf(holds));
  }

  /** What a failed attempt reported is dropped. What it attached is evidence, and is kept under its number. */
  startNextAttempt(): void {
    const attachments = this.published?.attachments.map(({ name, base64 }) => ({
      name: /^attempt-\d+-/.test(name) ? name : `attempt-${this.attempt}-${name}`,
      base64,
    }));
    this.published = attachments && { entries: [], attachments };
    this.attempt += 1;
    this.errors = NONE;
  }

  addError(error: unknown): void {
    this.errors = [...this.errors, error];
  }
}
