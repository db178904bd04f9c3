import { partsOf, unfold } from '../../../api/annotations/annotation';
import { checkNoSource, checkPlacement, hasSource } from '../../../api/annotations/placement';
import type { Annotation } from '../../../api/annotations/types';
import { isThenable } from '../../../support/async/awaitable';
import { contextOf } from '../../../engine/context/context';
import { misuse } from '../../../support/errors/misuse';
import { dropOwnFrames } from '../../../support/errors/stack';
import type { AnyFunction, Declaration } from '../../../api/test-file/runner';
import { CaseCount } from '../../../engine/planning/case-limit';
import { caseNodes, emptyVerdict, sourcesOf, sourceVerdict } from '../../../engine/planning/cases';
import { NO_CASES } from '../../../engine/results/types';
import { readCases } from '../../../api/sources/source';
import type { TreeNode, Verdict } from '../../../engine/state/plan';
import { EachRelay } from './each-rows';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import type { CircusBlock, CircusNode } from '../circus/shapes';
import { moveToUser } from '../circus/declaration-error';

/**
 * Jest is too slow at declaring tests for us to wait until a file is full. Once a block's cases have declared this many,
 * and each as many as the others, the rest are taken to do the same.
 */
const TESTS_BEFORE_FORECAST = 10_000;

/** A call into Jest's `test` or `describe` that has not returned yet. */
interface Pending {
  readonly parent: CircusBlock;
  /** The function whose caller is the user's line. */
  readonly caller: AnyFunction | undefined;
  adopt(added: CircusNode): void;
}

/** Calls Jest's own `test` and `describe`, and gives the annotations to whatever circus adds meanwhile. */
export class Declarer {
  /** Whether anything in the file has an annotation. */
  hasAnnotations = false;
  /** Stand-in tests for blocks that have no cases, with what to say of them unless a condition speaks first. */
  readonly standIns = new Map<TreeNode, Verdict>();
  readonly caseCount: CaseCount;
  private readonly pending: Pending[] = [];
  /** The parameterized blocks that are declaring their cases, outermost first. */
  private readonly expanding: TreeNode[] = [];

  constructor(
    private readonly jest: JestFile,
    private readonly mirror: Mirror,
  ) {
    this.caseCount = new CaseCount(jest.file.settings);
  }

  annotate(annotations: readonly Annotation[]): void {
    if (this.jest.state.hasStarted)
      throw misuse('annotate: tests are running. Call it at the top level or in a describe.');
    checkNoSource('annotate', annotations);
    const node = this.mirror.nodeOf(this.jest.state.currentDescribeBlock);
    const all = [...node.annotations, ...annotations];
    checkPlacement(all, 'suite', this.jest.file.settings.knownTags);
    node.annotations = all;
    node.applied = undefined;
    this.hasAnnotations = true;
  }

  declare(declaration: Declaration): void {
    const { kind, table, name, annotations, caller, modifiers } = declaration;
    const [given, ...timeout] = declaration.rest;
    let rest = declaration.rest;
    let relay: EachRelay | undefined;
    const parameterized = hasSource(annotations) && !modifiers.includes('todo');
    if (annotations.length > 0) {
      checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', this.jest.file.settings.knownTags);
      this.hasAnnotations = true;
    }
    if (typeof given === 'function' && kind === 'describe' && parameterized) {
      checkUnguarded(annotations);
      rest = [(...args: unknown[]): void => this.declareCases(args, given as AnyFunction, caller)];
    } else if (typeof given === 'function' && kind === 'test' && table) {
      relay = annotations.length > 0 ? new EachRelay(given as AnyFunction) : undefined;
      rest = [relay?.fn ?? given, ...timeout];
    }

    const adopt = (added: CircusNode): void => {
      if (annotations.length === 0) return;
      const node = Object.assign(this.mirror.nodeOf(added), { annotations, parameterized });
      if (added.type === 'test') relay?.connect(added, node);
    };
    // The rows of failing.each are declared where the table was, which has been left by now.
    const isPastSite = table !== undefined && modifiers.includes('failing');
    this.during({ caller: isPastSite ? undefined : caller, adopt }, () =>
      (table ?? this.jestsOwn(kind, modifiers))(name, ...rest),
    );
  }

  /** Called as circus adds a test or block. */
  added(site: Error): void {
    const { currentDescribeBlock: block, hasStarted } = this.jest.state;
    const pending = this.pending.at(-1);
    // A new block is already the current one; a new test is the last child of the current one.
    const last = block.children.at(-1);
    const added = last?.type === 'test' && last.asyncError === site ? last : block;
    if (added.type === 'test' && this.expanding[0]) this.caseCount.add(1, this.expanding[0].fullName);
    if (!pending || hasStarted || added.parent !== pending.parent) return;
    if (added.type === 'test') moveToUser(site, pending.caller);
    pending.adopt(added);
  }

  /** The globals may be patched, as zone.js does, but they may also be ours. */
  jestsOwn(kind: Declaration['kind'], modifiers: readonly string[] = []): AnyFunction {
    const global = this.jest.config.injectGlobals ? this.jest.sandbox[kind] : undefined;
    const base =
      typeof global === 'function' && !Object.isFrozen(global) ? (global as AnyFunction) : this.jest.globals[kind];
    return modifiers.reduce((fn, modifier) => Reflect.get(fn, modifier) as AnyFunction, base);
  }

  private during(pending: Omit<Pending, 'parent'>, callJest: () => void): void {
    this.pending.push({ ...pending, parent: this.jest.state.currentDescribeBlock });
    try {
      callJest();
    } catch (error) {
      throw dropOwnFrames(error);
    } finally {
      this.pending.pop();
    }
  }

  /** A block's cases are needed now, since its function declares the tests of each. */
  private declareCases(eachArgs: readonly unknown[], body: AnyFunction, caller: AnyFunction): void {
    const template = this.mirror.nodeOf(this.jest.state.currentDescribeBlock);
    template.args = eachArgs;
    let cases: ReturnType<typeof readCases>;
    try {
      cases = readCases(sourcesOf(template), contextOf(template));
    } catch (error) {
      return this.declareStandIn(sourceVerdict(template, error), caller);
    }
    if (isThenable(cases)) {
      cases.then(undefined, () => undefined);
      throw misuse('describe: the source of a block must be synchronous. Put an async source on its tests instead.');
    }
    if (cases.length === 0) return this.declareStandIn(emptyVerdict(template), caller);
    this.expanding.push(template);
    try {
      this.declareEach(template, caseNodes(template, cases), body, caller);
    } finally {
      this.expanding.pop();
    }
  }

  private declareEach(template: TreeNode, nodes: readonly TreeNode[], body: AnyFunction, caller: AnyFunction): void {
    const sizes = new Set<number>();
    for (const [position, node] of nodes.entries()) {
      const { verdict } = node;
      const before = this.caseCount.total;
      node.verdict = undefined;
      const declareTests = (): unknown => (verdict ? this.declareStandIn(verdict, caller) : body(...node.args));
      const adopt = (added: CircusNode): unknown => this.mirror.pair(added, node);
      this.during({ caller, adopt }, () => this.jestsOwn('describe')(node.name, declareTests));

      const size = this.caseCount.total - before;
      const isForeseeable = sizes.add(size).size === 1 && position >= 2 && size * position >= TESTS_BEFORE_FORECAST;
      if (isForeseeable) this.caseCount.check(size * (nodes.length - position - 1), template.fullName);
    }
  }

  private declareStandIn(verdict: Verdict, caller: AnyFunction): void {
    const adopt = (added: CircusNode): unknown => this.standIns.set(this.mirror.nodeOf(added), verdict);
    this.during({ caller, adopt }, () => this.jest.globals.test(NO_CASES, () => undefined));
  }
}

function checkUnguarded(annotations: readonly Annotation[]): void {
  if (!unfold(annotations).some((each) => partsOf(each).guard && hasSource([each]))) return;
  throw misuse("describe: a block's source cannot be inside when(...). Choose the rows in a methodSource instead.");
}
