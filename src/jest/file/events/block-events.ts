import { closeResources, runAfter, runBefore } from '../../../engine/execution/callbacks';
import { unmetDependency } from '../../../engine/execution/dependencies';
import type { FileLocks } from '../../../engine/execution/file-locks';
import { runStep } from '../../../engine/execution/intercept';
import type { LateWork } from '../../../engine/execution/late-work';
import { attemptsBefore } from '../../../engine/state/attempt';
import { type AttemptRecord, currentAttempt, isStillToRun, startAttempt } from '../../../engine/state/attempt-record';
import { allUnder, hasLeaf, pathTo, type Plan } from '../../../engine/state/plan';
import { skipVerdict } from '../../../engine/state/skips';
import { failure } from '../../../engine/state/verdict';
import { NO_TIME_LIMIT } from '../../../support/async/time-limit';
import { abortOf, markAbortHandled } from '../../../support/errors/abort';
import { dropOwnFrames } from '../../../support/errors/stack';
import { thrownValueOf, toError } from '../circus/errors';
import type { CircusBlock, CircusHook, HookEvent } from '../circus/shapes';
import { testsUnder } from '../circus/tests-under';
import { hookCall, invoke } from '../extended/invoke';
import { executionOf, type JestFile } from '../jest-file';
import type { PlannedTree } from '../planned/planned-tree';
import type { RunTimeVerdicts } from '../planned/verdicts';

/** Circus spreads a nested block's tests into one call, which overflows the stack somewhere past this many. */
const MOST_NESTED_TESTS = 50_000;

/** As with Jest's own `afterAll`, an error in the clean-up of a block fails the file and none of its tests. */
export function failFile(jest: JestFile, { name }: Plan, error: unknown): void {
  const abort = abortOf(error);
  if (abort) jest.file.warn(`an assumption ended the clean-up of "${name}", after its tests had run: ${abort.reason}`);
  else jest.state.unhandledErrors.push(dropOwnFrames(toError([error])));
}

/** What happens as circus enters and leaves each block. One with no extension makes no promise, so it adds no microtask. */
export class BlockEvents {
  /** Jest 30 can run a block again, so each entry starts from the hooks as declared. */
  private readonly declaredHooks = new Map<CircusBlock, readonly CircusHook[]>();
  /** The blocks whose extensions were told `beforeAll`, and so must be told `afterAll`. */
  private readonly owedAfterAll = new Set<Plan>();
  private readonly silencedHooks = new Map<CircusHook, CircusHook['fn']>();
  private entered: Plan | undefined;
  private timesHooks = false;

  constructor(
    private readonly jest: JestFile,
    private readonly tree: PlannedTree,
    private readonly runTimeVerdicts: RunTimeVerdicts,
    private readonly lateWork: LateWork,
    private readonly locks: FileLocks,
  ) {}

  /** The innermost block that circus is in. */
  get current(): Plan {
    return this.entered ?? this.tree.planOf(this.jest.state.rootDescribeBlock);
  }

  /** Runs `beforeAll` and `afterAll` hooks under our time limits rather than circus's. */
  timeHooksOurselves(): void {
    this.timesHooks = true;
  }

  start(block: CircusBlock): Promise<void> | void {
    const plan = this.tree.planOf(block);
    const attempt = startAttempt(plan);
    const unmet =
      plan.options.dependsOn && hasLeaf(plan, isStillToRun) ? unmetDependency(plan, this.jest.planOnly) : undefined;
    if (unmet) this.runTimeVerdicts.give(attempt, unmet);
    this.entered = plan;
    const locking = this.locks.acquire(attempt);
    if (!locking) return this.enter(block, attempt);
    return locking.catch((error: unknown) => this.ruleOutFor(attempt, error)).then(() => this.enter(block, attempt));
  }

  /** Circus has by now put the error on each test of the block, or on the file. */
  hookFailed({ hook, error }: HookEvent, block: CircusBlock): void {
    const attempt = this.tree.attemptAt(block);
    const abort = markAbortHandled(error);
    attempt.addError(toError([dropOwnFrames(error)]));
    if (!abort) return;
    const isOther = (entry: unknown): boolean => thrownValueOf(entry) !== error;
    if (hook.type === 'afterAll') {
      this.jest.state.unhandledErrors = this.jest.state.unhandledErrors.filter(isOther);
      return failFile(this.jest, attempt.plan, error);
    }
    for (const test of testsUnder(block)) test.errors = test.errors.filter(isOther);
    this.ruleOutFor(attempt, error);
    // Circus has listed the remaining hooks already, and the assumption is there to guard them.
    for (const later of block.hooks.slice(block.hooks.indexOf(hook) + 1)) {
      if (later.type !== 'beforeAll') continue;
      this.silencedHooks.set(later, later.fn);
      later.fn = (): void => undefined;
    }
  }

  finish(block: CircusBlock): Promise<void> | void {
    const attempt = this.tree.attemptAt(block);
    for (const [hook, fn] of this.silencedHooks) hook.fn = fn;
    this.silencedHooks.clear();
    this.flattenIfHuge(block);
    const unclosed = this.unclosedAt(attempt);
    const awaitsLateWork = !attempt.parent && !this.lateWork.isIdle;
    if (this.owedAfterAll.has(attempt.plan) || unclosed.length > 0 || awaitsLateWork) return this.leave(attempt);
    return this.end(attempt);
  }

  /** Tells extensions `afterAll` and closes what is open. For the file, that is all that is open anywhere. */
  async leave(attempt: AttemptRecord): Promise<void> {
    const { jest } = this;
    // A late fixture may use one of the file's.
    if (!attempt.parent) await this.lateWork.finish(jest.state.testTimeout);
    const before = attempt.errors.length;
    if (this.owedAfterAll.delete(attempt.plan)) await runAfter(executionOf(attempt, jest), 'afterAll');
    for (const error of attempt.errors.slice(before)) failFile(jest, attempt.plan, error);
    for (const owner of this.unclosedAt(attempt)) {
      const addError = (error: unknown): void => {
        if (owner === attempt) attempt.addError(error);
        failFile(jest, owner.plan, error);
      };
      await closeResources(executionOf(owner, jest), { addError });
      if (owner !== attempt) this.lateWork.closeLeftoversOf(owner);
    }
    this.end(attempt);
  }

  private enter(block: CircusBlock, attempt: AttemptRecord): Promise<void> | void {
    if (!this.takesCallbacks(attempt)) return this.chooseHooks(block, attempt);
    this.owedAfterAll.add(attempt.plan);
    return runBefore(executionOf(attempt, this.jest), 'beforeAll').then((isReady) => {
      if (!isReady) this.ruleOutFor(attempt, attempt.errors[0]);
      this.chooseHooks(block, attempt);
    });
  }

  private end(attempt: AttemptRecord): void {
    this.entered = attempt.plan.parent;
    this.locks.release(attempt.plan);
    attempt.end(attempt.errors);
    this.lateWork.closeLeftoversOf(attempt);
  }

  /** A condition or source may have opened something for a test that then did not run. The file closes that. */
  private unclosedAt(attempt: AttemptRecord): AttemptRecord[] {
    if (attempt.parent) return attempt.resources ? [attempt] : [];
    return allUnder(attempt.plan)
      .map(currentAttempt)
      .flatMap((last) => [...attemptsBefore(last), last])
      .filter(({ resources, isOver }) => resources && !isOver)
      .reverse();
  }

  private chooseHooks(block: CircusBlock, attempt: AttemptRecord): void {
    if (!this.declaredHooks.has(block)) this.declaredHooks.set(block, block.hooks);
    // Asked of circus's tree, to which an environment may have added tests.
    const hasWork = testsUnder(block).some((test) => isStillToRun(this.tree.planOf(test)));
    const hooks = hasWork && !this.jest.planOnly ? this.declaredHooks.get(block) : undefined;
    block.hooks = hooks?.map((hook) => this.intercepted(hook, attempt)) ?? [];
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

  private takesCallbacks(attempt: AttemptRecord): boolean {
    const { plan } = attempt;
    if (plan.applied.extensions.length === 0 || plan.parameterized || this.jest.planOnly) return false;
    const outerHookFailed = pathTo(attempt).some(({ errors }) => errors.length > 0);
    return !outerHookFailed && hasLeaf(plan, (test) => isStillToRun(test) && test.declared.mode === undefined);
  }

  /** Skips or fails a block's tests, for what its `beforeAll` threw. */
  private ruleOutFor(attempt: AttemptRecord, thrown: unknown): void {
    const abort = abortOf(thrown);
    this.runTimeVerdicts.give(attempt, abort ? skipVerdict(attempt.plan, 'aborted', abort) : failure(thrown));
  }

  private intercepted(hook: CircusHook, attempt: AttemptRecord): CircusHook {
    const hasInterceptor = attempt.plan.applied.extensions.some((each) => each.aroundHook ?? each.handleHookError);
    if (!(hasInterceptor || this.timesHooks) || !hook.type.endsWith('All')) return hook;
    const { jest } = this;
    const call = hookCall(hook, {}, jest);
    const step = { timeout: call.timeout, run: (): Promise<void> => invoke(call, attempt, jest) };
    return { ...hook, timeout: NO_TIME_LIMIT, fn: () => runStep(executionOf(attempt, jest), 'Hook', step) };
  }
}
