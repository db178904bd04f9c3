import { flattenAnnotations, partsOf } from '../../../api/annotations/annotation';
import { checkNoSource, checkPlacement, hasSource } from '../../../api/annotations/placement';
import { tag } from '../../../api/annotations/tag';
import type { Annotation } from '../../../api/annotations/types';
import type { AnyFunction, Declaration } from '../../../api/test-file/runner';
import type { Case } from '../../../engine/planning/cases';
import type { Planner } from '../../../engine/planning/planner';
import { NO_CASES } from '../../../engine/results/types';
import type { Declared } from '../../../engine/state/declared';
import type { Verdict } from '../../../engine/state/verdict';
import { misuse } from '../../../support/errors/misuse';
import { dropOwnFrames } from '../../../support/errors/stack';
import { projectPath } from '../../../support/text/paths';
import { pointAtUser } from '../circus/declaration-error';
import type { CircusBlock, CircusNode } from '../circus/shapes';
import type { JestFile } from '../jest-file';
import { type DeclaredDraft, DeclaredTree } from './declared-tree';
import { EachRows } from './each-rows';

/**
 * Declaring enough tests to reach the limit on cases would take minutes. So once a block's cases have declared this many,
 * and each as many as the others, the total is projected from that, and a file that would pass the limit fails at once.
 */
const TESTS_BEFORE_FORECAST = 10_000;

/** A call into Jest's `test` or `describe` that has not returned yet. */
interface OpenCall {
  readonly parent: CircusBlock;
  /** The function whose caller is the user's line. */
  readonly caller: AnyFunction | undefined;
  /** What we know of a test or block that circus adds during the call. */
  describe(added: CircusNode): Partial<DeclaredDraft> | undefined;
}

/** Calls Jest's own `test` and `describe`, and gives the annotations to whatever circus adds meanwhile. */
export class Declarer {
  /** Whether `test`, `describe` or `annotate` has been given an annotation. */
  hasAnnotations = false;
  private readonly tree: DeclaredTree;
  private readonly openCalls: OpenCall[] = [];
  /** The full names of the parameterized blocks that are declaring their cases, outermost first. */
  private readonly expanding: string[] = [];

  constructor(
    private readonly jest: JestFile,
    private readonly planner: Planner,
  ) {
    const { state, file, fileTags } = jest;
    const annotations = fileTags.length > 0 ? [tag(...fileTags)] : [];
    this.tree = new DeclaredTree(state, projectPath(file.rootDir, file.path), annotations);
  }

  declaredAs(node: CircusNode): Declared {
    return this.tree.draftOf(node);
  }

  /** The whole file, once it has declared everything. */
  finish(): Declared {
    return this.tree.complete();
  }

  annotate(annotations: readonly Annotation[]): void {
    if (this.jest.state.hasStarted)
      throw misuse('annotate: tests are running. Call it at the top level or in a describe.');
    checkNoSource('annotate', annotations);
    const block = this.tree.draftOf(this.jest.state.currentDescribeBlock);
    const all = [...block.annotations, ...annotations];
    checkPlacement(all, 'suite', this.jest.file.settings.knownTags);
    block.annotations = all;
    this.hasAnnotations = true;
  }

  declare(declaration: Declaration): void {
    const { kind, table, name, annotations, caller, modifiers } = declaration;
    const [given, ...timeout] = declaration.rest;
    let rest = declaration.rest;
    let eachRows: EachRows | undefined;
    const parameterized = hasSource(annotations) && !modifiers.includes('todo');
    if (annotations.length > 0) {
      checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', this.jest.file.settings.knownTags);
      this.hasAnnotations = true;
    }
    if (typeof given === 'function' && kind === 'describe' && parameterized) {
      checkUnguarded(annotations);
      rest = [(...args: unknown[]): void => this.declareCases(args, given as AnyFunction, caller)];
    } else if (typeof given === 'function' && kind === 'test' && table) {
      eachRows = annotations.length > 0 ? new EachRows(given as AnyFunction) : undefined;
      rest = [eachRows?.fn ?? given, ...timeout];
    }

    const describe: OpenCall['describe'] = (added) => {
      if (annotations.length === 0) return undefined;
      const row = eachRows && added.type === 'test' ? { args: eachRows.extractFrom(added) } : undefined;
      return { annotations, parameterized, ...row };
    };
    // Jest takes a failing.each row's location from the call that got the table, so `caller` is not in that stack.
    const isCallerInStack = table === undefined || !modifiers.includes('failing');
    this.callJest({ caller: isCallerInStack ? caller : undefined, describe }, () =>
      (table ?? this.jestsOwn(kind, modifiers))(name, ...rest),
    );
  }

  /** Called as circus adds a test or block. */
  added(declarationError: Error): void {
    const { currentDescribeBlock: block, hasStarted } = this.jest.state;
    const call = this.openCalls.at(-1);
    // A new block is already the current one; a new test is the last child of the current one.
    const last = block.children.at(-1);
    const added = last?.type === 'test' && last.asyncError === declarationError ? last : block;
    if (added.type === 'test' && this.expanding[0] !== undefined) this.planner.caseCount.add(1, this.expanding[0]);
    if (!call || hasStarted || added.parent !== call.parent) return;
    if (added.type === 'test') pointAtUser(declarationError, call.caller);
    const known = call.describe(added);
    if (known) Object.assign(this.tree.draftOf(added), known);
  }

  /** Prefers the globals, which zone.js and others patch. A user may have put ours there, and only ours are frozen. */
  jestsOwn(kind: Declaration['kind'], modifiers: readonly string[] = []): AnyFunction {
    const global = this.jest.config.injectGlobals ? this.jest.sandbox[kind] : undefined;
    const base =
      typeof global === 'function' && !Object.isFrozen(global) ? (global as AnyFunction) : this.jest.globals[kind];
    return modifiers.reduce((fn, modifier) => Reflect.get(fn, modifier) as AnyFunction, base);
  }

  private callJest(call: Omit<OpenCall, 'parent'>, declare: () => void): void {
    this.openCalls.push({ ...call, parent: this.jest.state.currentDescribeBlock });
    try {
      declare();
    } catch (error) {
      throw dropOwnFrames(error);
    } finally {
      this.openCalls.pop();
    }
  }

  /** Runs in place of a parameterized block's function, and declares a block for each of its cases. */
  private declareCases(eachArgs: readonly unknown[], body: AnyFunction, caller: AnyFunction): void {
    const block = this.tree.draftOf(this.jest.state.currentDescribeBlock);
    block.args = eachArgs;
    const cases = this.planner.casesOf(block);
    if (!Array.isArray(cases)) return this.declarePlaceholder(cases, caller);
    const { fullName } = this.planner.planOf(block);
    this.expanding.push(fullName);
    try {
      this.declareEachCase(fullName, cases, body, caller);
    } finally {
      this.expanding.pop();
    }
  }

  private declareEachCase(blockName: string, cases: readonly Case[], body: AnyFunction, caller: AnyFunction): void {
    const { caseCount } = this.planner;
    const sizes = new Set<number>();
    for (const [position, [declared, problem]] of cases.entries()) {
      const before = caseCount.total;
      const declareTests = (): unknown => (problem ? this.declarePlaceholder(problem, caller) : body(...declared.args));
      this.callJest({ caller, describe: () => declared }, () => this.jestsOwn('describe')(declared.name, declareTests));

      const size = caseCount.total - before;
      const isForeseeable = sizes.add(size).size === 1 && position >= 2 && size * position >= TESTS_BEFORE_FORECAST;
      if (isForeseeable) caseCount.check(size * (cases.length - position - 1), blockName);
    }
  }

  /** A block with no tests would be in no result, and then nothing could say why. */
  private declarePlaceholder(placeholderFor: Verdict, caller: AnyFunction): void {
    const describe: OpenCall['describe'] = () => ({ placeholderFor });
    this.callJest({ caller, describe }, () => this.jest.globals.test(NO_CASES, () => undefined));
  }
}

function checkUnguarded(annotations: readonly Annotation[]): void {
  if (!flattenAnnotations(annotations).some((each) => partsOf(each).guard && hasSource([each]))) return;
  throw misuse("describe: a block's source cannot be inside when(...). Choose the rows in a methodSource instead.");
}
