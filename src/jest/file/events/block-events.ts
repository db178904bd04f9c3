import { NO_TIME_LIMIT } from '../../../support/async/time-limit';
import { abortOf, heedAbort } from '../../../support/errors/abort';
import { dropOwnFrames } from '../../../support/errors/stack';
import { closeResources, runAfter, runBefore } from '../../../engine/execution/callbacks';
import { runStep } from '../../../engine/execution/intercept';
import { unmetDependency } from '../../../engine/planning/order/order';
import type { TreeNode } from '../../../engine/state/plan';
import { failure, isUndecided, skipVerdict } from '../../../engine/state/verdict';
import { hookCall } from '../extended/circus-steps';
import { errorIn, thrownIn } from '../circus/errors';
import { invoke } from '../extended/invoke';
import type { JestFile } from '../jest-file';
import type { Mirror } from '../planned/planned-tree';
import { stageFor } from '../extended/extended-tests';
import type { CircusBlock, CircusHook, HookEvent } from '../circus/shapes';
import { testsUnder } from '../circus/tests-under';
import type { LateVerdicts } from '../planned/verdicts';

/** Circus spreads a nested block's tests into one call, which overflows the stack somewhere past this many. */
const MOST_NESTED_TESTS = 50_000;

/** What happens as circus enters and leaves each block. One with no extension makes no promise, and so takes no time. */
export class BlockEvents {
  /** Jest 30 can run a block again, so each entry starts from the hooks as declared. */
  private readonly declaredHooks = new Map<CircusBlock, readonly CircusHook[]>();
  private readonly entered = new Set<TreeNode>();
  private readonly silencedHooks = new Map<CircusHook, CircusHook['fn']>();

  constructor(
    private readonly jest: JestFile,
    private readonly mirror: Mirror,
    private readonly lateVerdicts: LateVerdicts,
  ) {}

  start(block: CircusBlock): Promise<void> | void {
    const node = this.mirror.nodeOf(block);
    node.errors = [];
    const unmet = node.hasLeaf(isUndecided) ? unmetDependency(node) : undefined;
    if (unmet) this.lateVerdicts.give(node, skipVerdict(node, 'disabled', unmet));
    if (!this.takesCallbacks(node)) return this.chooseHooks(block, node);
    this.entered.add(node);
    return runBefore(stageFor(node, this.jest), 'beforeAll').then((isReady) => {
      if (!isReady) this.cancelFor(node, node.errors[0]);
      this.chooseHooks(block, node);
    });
  }

  private chooseHooks(block: CircusBlock, node: TreeNode): void {
    if (!this.declaredHooks.has(block)) this.declaredHooks.set(block, block.hooks);
    // Asked of circus's tree, to which an environment may have added tests.
    const hasWork = testsUnder(block).some((test) => isUndecided(this.mirror.nodeOf(test)));
    const hooks = hasWork && !this.jest.planOnly ? this.declaredHooks.get(block) : undefined;
    block.hooks = hooks?.map((hook) => this.intercepted(hook, node)) ?? [];
  }

  /** Circus has by now put the error on each test of the block, or on the file. */
  hookFailed({ hook, error }: HookEvent, block: CircusBlock): void {
    const node = this.mirror.nodeOf(block);
    const abort = heedAbort(error);
    node.addError(errorIn([dropOwnFrames(error)]));
    if (!abort) return;
    const isOther = (entry: unknown): boolean => thrownIn(entry) !== error;
    if (hook.type === 'afterAll') {
      this.jest.state.unhandledErrors = this.jest.state.unhandledErrors.filter(isOther);
      return this.warnOfLateAbort(node, abort.reason);
    }
    for (const test of testsUnder(block)) test.errors = test.errors.filter(isOther);
    this.cancelFor(node, error);
    // Circus has listed the remaining hooks already, and the assumption is there to guard them.
    for (const later of block.hooks.slice(block.hooks.indexOf(hook) + 1)) {
      if (later.type !== 'beforeAll') continue;
      this.silencedHooks.set(later, later.fn);
      later.fn = (): void => undefined;
    }
  }

  finish(block: CircusBlock): Promise<void> | void {
    const node = this.mirror.nodeOf(block);
    for (const [hook, fn] of this.silencedHooks) hook.fn = fn;
    this.silencedHooks.clear();
    this.flattenIfHuge(block);
    // A condition or source may have opened something for a test that then did not run.
    const owners = node.parent ? [node] : node.all().reverse();
    if (this.entered.has(node) || owners.some(({ resources }) => resources)) return this.leave(node, owners);
    return undefined;
  }

  closeEverything(): Promise<void> {
    return this.leave(this.mirror.root, this.mirror.root.all().reverse());
  }

  private async leave(node: TreeNode, owners: readonly TreeNode[]): Promise<void> {
    if (this.entered.delete(node)) await this.cleanUp(node, () => runAfter(stageFor(node, this.jest), 'afterAll'));
    for (const each of owners) {
      if (each.resources) await this.cleanUp(each, () => closeResources(stageFor(each, this.jest)));
    }
  }

  private flattenIfHuge(block: CircusBlock): void {
    const tests = testsUnder(block);
    if (tests.length > MOST_NESTED_TESTS && block.parent) {
      const siblings = block.parent.children;
      // A copy, since circus is still going through the list of siblings. Each test keeps its parent, and so its name.
      const flattened = siblings.flatMap((child) => (child === block ? tests : [child]));
      Object.defineProperty(block.parent, 'children', { value: flattened, writable: true, configurable: true });
    }
  }

  private takesCallbacks(node: TreeNode): boolean {
    if (node.applied.extensions.length === 0 || node.parameterized || this.jest.planOnly) return false;
    const outerHookFailed = node.path().some(({ errors }) => errors.length > 0);
    return !outerHookFailed && node.hasLeaf((leaf) => isUndecided(leaf) && leaf.mode === undefined);
  }

  private cancelFor(node: TreeNode, thrown: unknown): void {
    const abort = abortOf(thrown);
    this.lateVerdicts.give(node, abort ? skipVerdict(node, 'aborted', abort) : failure(thrown));
  }

  private intercepted(hook: CircusHook, node: TreeNode): CircusHook {
    const hasInterceptor = node.applied.extensions.some((each) => each.aroundHook ?? each.handleHookError);
    if (!hasInterceptor || !hook.type.endsWith('All')) return hook;
    const { jest } = this;
    const call = hookCall(hook, {}, jest);
    const step = { timeout: call.timeout, run: (): Promise<void> => invoke(call, jest) };
    return { ...hook, timeout: NO_TIME_LIMIT, fn: () => runStep(stageFor(node, jest), 'Hook', step) };
  }

  /** As with Jest's own `afterAll`, a failure here fails the file and none of its tests. */
  private async cleanUp(node: TreeNode, work: () => Promise<void>): Promise<void> {
    const before = node.errors.length;
    await work();
    for (const error of node.errors.slice(before)) {
      const abort = abortOf(error);
      if (abort) this.warnOfLateAbort(node, abort.reason);
      else this.jest.state.unhandledErrors.push(dropOwnFrames(errorIn([error])));
    }
  }

  private warnOfLateAbort(node: TreeNode, reason: string): void {
    node.file.warn(`an assumption ended the clean-up of "${node.name}", after its tests had run: ${reason}`);
  }
}
