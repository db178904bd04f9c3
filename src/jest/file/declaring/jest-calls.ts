import type { AnyFunction, Declaration, DeclaredAt, HookDeclaration } from '../../../api/test-file/runner';
import { dropOwnFrames } from '../../../support/errors/stack';
import { pointAtUser } from '../../internals/circus/declaration-error';
import type { CircusBlock, CircusNode } from '../../internals/circus/shapes';
import type { JestFile } from '../jest-file';
import type { DeclaredDraft, DeclaredTree } from './declared-tree';

/** A call into Jest's `test` or `describe` that has not returned yet. */
export interface OpenCall {
  readonly parent: CircusBlock;
  readonly declaredAt: DeclaredAt | undefined;
  /** What we know of a test or block that circus adds during the call. */
  describe(added: CircusNode): Partial<DeclaredDraft> | undefined;
}

/** Calls Jest's own functions, and gives what we know to whatever circus adds meanwhile. */
export class JestCalls {
  private readonly openCalls: OpenCall[] = [];

  constructor(
    private readonly file: JestFile,
    private readonly tree: DeclaredTree,
  ) {}

  /** Prefers the globals, which zone.js and others patch. A user may have put ours there, and only ours are frozen. */
  jestsOwn(name: Declaration['kind'] | HookDeclaration['type'], modifiers: readonly string[] = []): AnyFunction {
    const global = this.file.config.injectGlobals ? this.file.sandbox[name] : undefined;
    const base =
      typeof global === 'function' && !Object.isFrozen(global)
        ? (global as AnyFunction)
        : this.file.circus.globals[name];
    return modifiers.reduce((fn, modifier) => Reflect.get(fn, modifier) as AnyFunction, base);
  }

  call(call: Omit<OpenCall, 'parent'>, declare: () => void): void {
    this.openCalls.push({ ...call, parent: this.file.circus.state.currentDescribeBlock });
    try {
      declare();
    } catch (error) {
      throw dropOwnFrames(error);
    } finally {
      this.openCalls.pop();
    }
  }

  /** Called as circus adds a test or block, which it returns. */
  added(declarationError: Error): CircusNode {
    const { currentDescribeBlock: block, hasStarted } = this.file.circus.state;
    const call = this.openCalls.at(-1);
    // A new block is already the current one; a new test is the last child of the current one.
    const last = block.children.at(-1);
    const added = last?.type === 'test' && last.asyncError === declarationError ? last : block;
    if (!call || hasStarted || added.parent !== call.parent) return added;
    if (added.type === 'test') pointAtUser(declarationError, call.declaredAt);
    const known = call.describe(added);
    if (known) Object.assign(this.tree.draftOf(added), known);
    return added;
  }
}
