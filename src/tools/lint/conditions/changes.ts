/*
 * A built-in condition is asked once the file has loaded, and before any hook. The code that it replaces read its value
 * earlier or later than that, so the two agree only if the file changes nothing in between.
 */
import type { CallExpression, Node } from 'estree';
import { builtinModules } from 'node:module';
import { type Bindings, type Path, requiredBy, US } from '../code/bindings';
import { ancestorsOf, isFunction, isWithin, methodCall, parentOf, rangeOf, textIn } from '../code/syntax';
import { HOOK, isBlock, testCallOf } from '../code/test-calls';

/** When the replaced code read its value. */
export type Moment = 'load' | 'test';

interface VariableChange {
  readonly node: Node;
  /** Missing if it may be any. */
  readonly name: string | undefined;
}

const HARMLESS_MODULES = [US, '@jest/globals', ...builtinModules];

export class Changes {
  /** Whether the file may fake the system, the architecture, the user or Node's version. */
  fakesHost = false;
  private hasHooks = false;
  /** The hooks that do more than prepare for one test. */
  private readonly lastingHooks: Node[] = [];
  private readonly ofVariables: VariableChange[] = [];

  constructor(private readonly bindings: Bindings) {}

  noteWrite(target: Node, node: Node): void {
    if (target.type === 'MemberExpression') this.note(this.bindings.pathOf(target), node);
  }

  noteCall(call: CallExpression): void {
    const name = this.bindings.pathOf(call.callee)?.at(-1) ?? methodCall(call)?.name ?? '';
    const [first, second] = call.arguments;
    if (/^before(?:All|Each)$|^(?:withEnv|extendWith|inject)$/.test(name)) this.hasHooks = true;
    if (/^(?:beforeAll|afterAll|afterEach)$/.test(name)) this.lastingHooks.push(call);
    if (this.mayDeclareHooks(call)) {
      this.hasHooks = true;
      this.lastingHooks.push(call);
    }
    if (/^(?:doMock|mock|unstable_mockModule)$/.test(name) && /^(?:node:)?(?:os|process)$/.test(textIn(first) ?? '')) {
      this.fakesHost = true;
    }
    // As in jest.replaceProperty(process, 'env', …) and Object.assign(process.env, …).
    const given = first && this.bindings.pathOf(first);
    if (given?.join() === 'process,env') this.note(given, call);
    else if (given?.length === 1) this.note([...given, textIn(second)], call);
    // A module, such as dotenv's, may set variables as it loads.
    const loaded = name === 'require' && (requiredBy(call) ?? '').replace(/^node:/, '');
    if (/^(?:config|loadEnv\w*)$/.test(name) || (loaded !== false && !HARMLESS_MODULES.includes(loaded)))
      this.noteLoad(call);
  }

  noteLoad(node: Node): void {
    this.ofVariables.push({ node, name: undefined });
  }

  /** Whether a hook may clean up after more than this test. It runs for a test that returns, and not for a disabled one. */
  hasLastingHookFor(test: Node): boolean {
    return this.lastingHooks.some((hook) => {
      const owner = ancestorsOf(hook)
        .filter(isFunction)
        .sort((a, b) => rangeOf(b)[0] - rangeOf(a)[0])[0];
      // A helper can declare a hook, or a test, in any block.
      return !owner || isWithin(test, rangeOf(owner)) || !this.isInBlocksAlone(hook) || !this.isInBlocksAlone(test);
    });
  }

  /** Whether a built-in would find an environment variable as the code at `read` did. */
  keepsVariable(name: string, read: Node, moment: Moment): boolean {
    if (moment === 'test' && this.hasHooks) return false;
    return this.ofVariables.every((change) => {
      if (change.name !== undefined && change.name.toUpperCase() !== name.toUpperCase()) return true;
      const functions = ancestorsOf(change.node).filter(isFunction);
      // A declared function may be called above its own lines.
      const isHoisted = ancestorsOf(read).some(({ type }) => type === 'FunctionDeclaration');
      if (functions.length === 0) return !isHoisted && rangeOf(change.node)[1] <= rangeOf(read)[0];
      return moment === 'load' && functions.some((fn) => this.runsAfterPlanning(fn));
    });
  }

  private note([root, member, name]: Path = [], node: Node): void {
    const isOfProcess = root === 'process';
    if (isOfProcess && (member === 'env' || member === undefined)) this.ofVariables.push({ node, name });
    if ((isOfProcess || root === 'os') && /^(?:platform|arch|versions?|geteuid|)$/.test(member ?? ''))
      this.fakesHost = true;
  }

  /** As `useDatabase()` may, if it comes from another module and is called as tests are declared. */
  private mayDeclareHooks(call: CallExpression): boolean {
    const module = /^module (.*)/.exec(this.bindings.pathOf(call.callee)?.[0] ?? '')?.[1];
    return module !== undefined && !builtinModules.includes(module) && this.isInBlocksAlone(call);
  }

  private isInBlocksAlone(node: Node): boolean {
    return ancestorsOf(node)
      .filter(isFunction)
      .every((fn) => {
        const call = parentOf(fn);
        const declared = call.type === 'CallExpression' ? testCallOf(call, this.bindings) : undefined;
        return declared !== undefined && isBlock(declared.fn);
      });
  }

  private runsAfterPlanning(fn: Node): boolean {
    const call = parentOf(fn);
    if (call.type !== 'CallExpression') return false;
    const declared = testCallOf(call, this.bindings);
    return declared ? !isBlock(declared.fn) : HOOK.test(this.bindings.pathOf(call.callee)?.at(-1) ?? '');
  }
}
