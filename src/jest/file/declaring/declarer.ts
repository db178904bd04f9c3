import { flattenAnnotations, partsOf } from '../../../api/annotations/annotation';
import { checkNoSource, checkPlacement, hasSource } from '../../../api/annotations/placement';
import { tag } from '../../../api/annotations/tag';
import type { Annotation } from '../../../api/annotations/types';
import type { AnyFunction, Declaration, Declarations, HookDeclaration } from '../../../api/test-file/runner';
import type { Planner } from '../../../engine/planning/planner';
import type { Declared } from '../../../engine/state/declared';
import { unlessDebugging } from '../../../support/async/deadline';
import { misuse } from '../../../support/errors/misuse';
import { projectPath } from '../../../support/text/paths';
import { pointAtUser } from '../../internals/circus/declaration-error';
import type { CircusNode } from '../../internals/circus/shapes';
import { setChildren, testsUnder } from '../../internals/circus/tree';
import type { JestFile } from '../jest-file';
import { BlockCases } from './block-cases';
import { DeclaredTree } from './declared-tree';
import { EachRows } from './each-rows';
import { JestCalls, type OpenCall } from './jest-calls';

/** Declares tests, blocks and hooks through Jest's own functions, and keeps their annotations. */
export class Declarer implements Declarations {
  /** Whether `test`, `describe` or `annotate` has been given an annotation. */
  hasAnnotations = false;
  private readonly tree: DeclaredTree;
  private readonly calls: JestCalls;
  private readonly blockCases: BlockCases;
  private readonly finalChecks: ((hasTests: boolean) => void)[] = [];

  constructor(
    private readonly file: JestFile,
    planner: Planner,
  ) {
    const annotations = file.tags.length > 0 ? [tag(...file.tags)] : [];
    this.tree = new DeclaredTree(file.circus.state, projectPath(file.rootDir, file.path), annotations);
    this.calls = new JestCalls(file, this.tree);
    this.blockCases = new BlockCases(file, planner, this.tree, this.calls);
  }

  declaredAs(node: CircusNode): Declared {
    return this.tree.draftOf(node);
  }

  declareAsyncBlocks(): Promise<void> {
    return this.blockCases.declareWaiting();
  }

  afterDeclaring(check: (hasTests: boolean) => void): void {
    this.finalChecks.push(check);
  }

  /** The whole file, once it has declared everything. */
  finish(): Declared {
    for (const check of this.finalChecks.splice(0))
      check(testsUnder(this.file.circus.state.rootDescribeBlock).length > 0);
    return this.tree.complete();
  }

  annotate(annotations: readonly Annotation[]): void {
    if (this.file.circus.state.hasStarted)
      throw misuse('annotate: tests are running. Call it at the top level or in a describe.');
    checkNoSource('annotate', annotations);
    const block = this.tree.draftOf(this.file.circus.state.currentDescribeBlock);
    const all = [...block.annotations, ...annotations];
    checkPlacement(all, 'suite', this.file.settings.knownTags);
    block.annotations = all;
    this.hasAnnotations = true;
  }

  bindTable(kind: Declaration['kind'], modifiers: readonly string[], table: readonly unknown[]): AnyFunction {
    return this.calls.jestsOwn(kind, modifiers)(...table) as AnyFunction;
  }

  declare(declaration: Declaration): void {
    const { kind, table, name, annotations, declaredAt, modifiers } = declaration;
    const [given, ...timeout] = declaration.rest;
    let rest = declaration.rest;
    let eachRows: EachRows | undefined;
    const parameterized = hasSource(annotations) && !modifiers.includes('todo');
    if (annotations.length > 0) {
      checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', this.file.settings.knownTags);
      this.hasAnnotations = true;
    }
    if (typeof given === 'function' && kind === 'describe' && parameterized) {
      checkUnguarded(annotations);
      rest = [(...args: unknown[]): void => this.blockCases.declare(args, given as AnyFunction, declaredAt)];
    } else if (typeof given === 'function' && kind === 'test' && table) {
      eachRows = annotations.length > 0 ? new EachRows(given as AnyFunction) : undefined;
      rest = [eachRows?.fn ?? given, ...timeout];
    }

    const describe: OpenCall['describe'] = (added) => {
      if (annotations.length === 0) return undefined;
      const row = eachRows && added.type === 'test' ? { args: eachRows.extractFrom(added) } : undefined;
      return { annotations, parameterized, ...row };
    };
    // Jest takes a failing.each row's location from the call that got the table, so our caller is not in that stack.
    const isCallerInStack = table === undefined || !modifiers.includes('failing');
    this.calls.call({ declaredAt: isCallerInStack ? declaredAt : undefined, describe }, () =>
      (table ?? this.calls.jestsOwn(kind, modifiers))(name, ...rest),
    );
  }

  declareHook({ type, fn, timeout, declaredAt }: HookDeclaration): void {
    const { hooks } = this.file.circus.state.currentDescribeBlock;
    const before = hooks.length;
    this.calls.jestsOwn(type)(fn, unlessDebugging(timeout));
    for (const hook of hooks.slice(before)) {
      pointAtUser(hook.asyncError, declaredAt);
      hook.isOfClass = true;
    }
  }

  /** Returns the function that takes back the blocks that `declare` has added. */
  revocably(declare: () => void): () => void {
    const parent = this.file.circus.state.currentDescribeBlock;
    const before = parent.children.length;
    declare();
    const added = parent.children.slice(before);
    const others = (): CircusNode[] => parent.children.filter((child) => !added.includes(child));
    return () => setChildren(parent, others());
  }

  /** Called as circus adds a test or block. */
  added(declarationError: Error): void {
    if (this.calls.added(declarationError).type === 'test') this.blockCases.countTest();
  }
}

function checkUnguarded(annotations: readonly Annotation[]): void {
  if (!flattenAnnotations(annotations).some((each) => partsOf(each).guard && hasSource([each]))) return;
  throw misuse("describe: a block's source cannot be inside when(...). Choose the rows in a methodSource instead.");
}
