import type { Annotation, Context, RunOptions } from '../../api/annotations/types';
import type { TestFile } from '../../api/test-file/test-file';
import { type Applied, type GuardAnswers, NOTHING_APPLIED, withAnnotations } from '../state/applied';
import { type Declared, NONE } from '../state/declared';
import { allUnder, pathTo, type Plan } from '../state/plan';
import type { Verdict } from '../state/verdict';

const NO_OPTIONS: RunOptions = Object.freeze({});
const NONE_HOLDS: GuardAnswers = () => false;

/** The mutable form of a `Plan`. It never leaves this folder, so later steps can only read a plan. */
export class PlanDraft implements Plan {
  children: readonly PlanDraft[] = NONE;
  name: string;
  parameterized = false;
  annotations: readonly Annotation[] = NONE;
  argumentCount = 0;
  concurrent = false;
  options = NO_OPTIONS;
  verdict: Verdict | undefined;
  /** Set once its `when`s and `transform`s are being asked, so that they are asked only once. */
  resolution: Promise<void> | undefined;
  /** Whether its conditions have been asked. A block is planned again when `-t` brings in more of its tests. */
  wasAsked = false;
  /** Whether `displayNames` has had its turn. The blocks around an async source are named before the rest. */
  wasNamed = false;
  private knownApplied: Applied | undefined;

  constructor(
    readonly file: TestFile,
    readonly declared: Declared,
    readonly parent: PlanDraft | undefined,
  ) {
    this.name = declared.name;
    this.readDeclaration();
  }

  /** Until `applyGuards` is called, what is inside a `when` is left out. */
  get applied(): Applied {
    if (this.knownApplied) return this.knownApplied;
    const inherited = this.parent?.applied ?? NOTHING_APPLIED;
    if (inherited.guards.length > 0) return this.applyGuards(NONE_HOLDS);
    return (this.knownApplied = withAnnotations(inherited, this.annotations, this.declared, NONE_HOLDS));
  }

  get kind(): Context['kind'] {
    if (this.declared.kind === 'file') return 'file';
    return this.declared.kind === 'describe' || this.parameterized ? 'suite' : 'test';
  }

  get isLeaf(): boolean {
    return this.declared.kind === 'test' && this.children.length === 0;
  }

  get fullName(): string {
    if (!this.parent) return '';
    return this.parent.parent ? `${this.parent.fullName} ${this.name}` : this.name;
  }

  /** A block's source needs drafts while the file is still loading, and `annotate` may add to them after that. */
  readDeclaration(): void {
    // Around an async source, planning has begun already, and a transform may have changed the annotations.
    if (this.resolution ?? this.wasAsked) return;
    this.annotations = this.declared.annotations;
    this.parameterized = this.declared.parameterized;
    this.argumentCount = this.declared.args.length;
    this.concurrent = this.declared.concurrent ?? false;
    this.knownApplied = undefined;
  }

  /** Each `when` on the way here gets the answer for this test or block, whatever the answer was for its parent. */
  applyGuards(holds: GuardAnswers): Applied {
    return (this.knownApplied = pathTo<PlanDraft>(this).reduce(
      (applied, { annotations, declared }) => withAnnotations(applied, annotations, declared, holds),
      NOTHING_APPLIED,
    ));
  }

  /** Gives a verdict to it, and to everything beneath it that was still going to run. */
  ruleOut(verdict: Verdict): void {
    for (const each of allUnder<PlanDraft>(this)) each.verdict ??= verdict;
  }
}
