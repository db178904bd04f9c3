import { closeScope, runAfter, runBefore } from '../../../engine/execution/callbacks';
import { unmetDependency } from '../../../engine/execution/dependencies';
import type { FileLocks } from '../../../engine/execution/file-locks';
import { runStep } from '../../../engine/execution/intercept';
import type { LateWork } from '../../../engine/execution/late-work';
import { attemptsBefore } from '../../../engine/state/attempt';
import { type AttemptRecord, currentAttempt, isStillToRun, startAttempt } from '../../../engine/state/attempt-record';
import { allUnder, hasLeaf, pathTo, type Plan } from '../../../engine/state/plan';
import { skipVerdict } from '../../../engine/state/skips';
import { failure } from '../../../engine/state/verdict';
import { NO_TIMEOUT } from '../../../support/async/deadline';
import { abortOf, markAbortHandled } from '../../../support/errors/abort';
import { dropOwnFrames } from '../../../support/errors/stack';
import { thrownValueOf, toError } from '../../internals/circus/errors';
import type { CircusBlock, CircusHook, HookEvent } from '../../internals/circus/shapes';
import { setCall, setErrors } from '../../internals/circus/tests';
import { flattenIfHuge, setHooks, testsUnder } from '../../internals/circus/tree';
import type { JestFile } from '../jest-file';
import type { PlannedTree } from '../planning/planned-tree';
import type { RunTimeVerdicts } from '../planning/verdicts';
import { hookCall, invoke } from './invoke';

/** As with Jest's own `afterAll`, an error in the clean-up of a block fails the file and none of its tests. */
export function failFile(file: JestFile, { name }: Plan, error: unknown): void {
  const abort = abortOf(error);
  if (abort) file.warn(`an assumption ended the clean-up of "${name}", after its tests had run: ${abort.reason}`);
  else file.circus.failFile(dropOwnFrames(toError([error])));
}

/** What happens as circus enters and leaves each block. One with no extension makes no promise, so it adds no microtask. */
export class BlockEvents {
  /** Jest 30 can run a block again, so each entry starts from the hooks as declared. */
  private readonly declaredHooks = new Map<CircusBlock, readonly CircusHook[]>();
  /** The blocks whose extensions were told `beforeAll`, and so must be told `afterAll`. */
  private readonly owedAfterAll = new Set<Plan>();
  private readonly silencedHooks = new Map<CircusHook, CircusHook['fn']>();
  private entered: Plan | undefined;

  constructor(
    private readonly file: JestFile,
    private readonly tree: PlannedTree,
    private readonly runTimeVerdicts: RunTimeVerdicts,
    private readonly lateWork: LateWork,
    private readonly locks: FileLocks,
  ) {}

  /** The innermost block that circus is in. */
  get current(): Plan {
    return this.entered ?? this.tree.planOf(this.file.circus.state.rootDescribeBlock);
  }

  start(block: CircusBlock): Promise<void> | void {
    const plan = this.tree.planOf(block);
    const attempt = startAttempt(plan);
    const unmet =
      plan.options.dependsOn && hasLeaf(plan, isStillToRun) ? unmetDependency(plan, this.file.planOnly) : undefined;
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
      this.file.circus.setFileErrors(this.file.circus.state.unhandledErrors.filter(isOther));
      return failFile(this.file, attempt.plan, error);
    }
    for (const test of testsUnder(block)) setErrors(test, test.errors.filter(isOther));
    this.ruleOutFor(attempt, error);
    // Circus has listed the remaining hooks already, and the assumption is there to guard them.
    for (const later of block.hooks.slice(block.hooks.indexOf(hook) + 1)) {
      if (later.type !== 'beforeAll') continue;
      this.silencedHooks.set(later, later.fn);
      setCall(later, { fn: () => undefined });
    }
  }

  finish(block: CircusBlock): Promise<void> | void {
    const attempt = this.tree.attemptAt(block);
    for (const [hook, fn] of this.silencedHooks) setCall(hook, { fn });
    this.silencedHooks.clear();
    flattenIfHuge(block);
    const unclosed = this.unclosedAt(attempt);
    const awaitsLateWork = !attempt.parent && !this.lateWork.isIdle;
    if (this.owedAfterAll.has(attempt.plan) || unclosed.length > 0 || awaitsLateWork) return this.leave(attempt);
    return this.end(attempt);
  }

  /** Tells extensions `afterAll` and closes what is open. For the file, that is all that is open anywhere. */
  async leave(attempt: AttemptRecord): Promise<void> {
    const { file } = this;
    // A late fixture may use one of the file's.
    if (!attempt.parent) await this.lateWork.finish(file.circus.state.testTimeout);
    const before = attempt.errors.length;
    if (this.owedAfterAll.delete(attempt.plan)) await runAfter(file.executionOf(attempt), 'afterAll');
    for (const error of attempt.errors.slice(before)) failFile(file, attempt.plan, error);
    for (const owner of this.unclosedAt(attempt)) {
      const addError = (error: unknown): void => {
        if (owner === attempt) attempt.addError(error);
        failFile(file, owner.plan, error);
      };
      await closeScope(file.executionOf(owner), { addError });
      if (owner !== attempt) this.lateWork.closeLeftoversOf(owner);
    }
    this.end(attempt);
  }

  private enter(block: CircusBlock, attempt: AttemptRecord): Promise<void> | void {
    if (!this.takesCallbacks(attempt)) return this.chooseHooks(block, attempt);
    this.owedAfterAll.add(attempt.plan);
    return runBefore(this.file.executionOf(attempt), 'beforeAll').then((isReady) => {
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
    if (attempt.parent) return attempt.scope ? [attempt] : [];
    return allUnder(attempt.plan)
      .map(currentAttempt)
      .flatMap((last) => [...attemptsBefore(last), last])
      .filter(({ scope, isOver }) => scope && !isOver)
      .reverse();
  }

  private chooseHooks(block: CircusBlock, attempt: AttemptRecord): void {
    if (!this.declaredHooks.has(block)) this.declaredHooks.set(block, block.hooks);
    // Asked of circus's tree, to which an environment may have added tests.
    const hasWork = testsUnder(block).some((test) => isStillToRun(this.tree.planOf(test)));
    const hooks = hasWork && !this.file.planOnly ? this.declaredHooks.get(block) : undefined;
    setHooks(block, hooks?.map((hook) => this.intercepted(hook, attempt)) ?? []);
  }

  private takesCallbacks(attempt: AttemptRecord): boolean {
    const { plan } = attempt;
    if (plan.applied.extensions.length === 0 || plan.parameterized || this.file.planOnly) return false;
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
    if (!hasInterceptor || !hook.type.endsWith('All')) return hook;
    const { file } = this;
    const call = hookCall(hook, {}, file);
    const step = { timeout: call.timeout, run: (): Promise<void> => invoke(call, attempt, file) };
    return { ...hook, timeout: NO_TIMEOUT, fn: () => runStep(file.executionOf(attempt), 'Hook', step) };
  }
}
