import { brokenAssumption, type Capabilities, runningJest } from '../running-jest';
import { handlersIn } from './handlers';
import { Retries } from './retries';
import {
  type CircusBlock,
  type CircusError,
  type CircusEvent,
  type CircusHook,
  type CircusState,
  type CircusTest,
  type EventHandler,
  type JestGlobals,
  type SnapshotState,
  type UncaughtEvent,
  writable,
} from './shapes';
import { setErrors } from './tests';
import type { CircusTimers } from './timers';
import { setChildren } from './tree';

/** Where `jest.setTimeout` leaves its value. */
const TEST_TIMEOUT = Symbol.for('TEST_TIMEOUT_SYMBOL');

/** The jest-circus of one test file: its state, and that of its `expect`. */
export class Circus {
  readonly can: Capabilities = runningJest();
  readonly retries: Retries;
  private resetHook: CircusHook['fn'] | undefined;
  private testCodeHandler: EventHandler | undefined;

  constructor(
    readonly state: CircusState,
    readonly globals: JestGlobals,
    private readonly sandbox: Record<string | symbol, unknown>,
    readonly timers: CircusTimers,
  ) {
    this.retries = new Retries(state, sandbox);
  }

  get snapshots(): SnapshotState {
    return this.globals.expect.getState().snapshotState;
  }

  /** The mismatches of snapshots, which do not throw. Concurrent tests share this list. */
  get mismatches(): readonly Error[] {
    return this.globals.expect.getState().suppressedErrors;
  }

  set mismatches(errors: readonly Error[]) {
    this.globals.expect.setState({ suppressedErrors: [...errors] });
  }

  /** Call it at the first declaration. By then circus has added its last handler, and the user none. */
  noteHandlers(): void {
    this.testCodeHandler ??= handlersIn(this.sandbox)?.at(-1);
  }

  /** Call it before any of the user's code that runs outside a hook or test, where Jest 30 refuses `require`. */
  readonly enterTestCode = (): void => void this.testCodeHandler?.({ name: 'hook_start' } as CircusEvent, this.state);

  /** Whether it is the `beforeEach` in which Jest resets mocks and modules. Jest's is made outside the sandbox. */
  isResetHook({ fn, parent }: CircusHook): boolean {
    if (this.resetHook) return fn === this.resetHook;
    const isJests = parent === this.state.rootDescribeBlock && fn instanceof Function;
    // So is `jest.resetModules`, which a user may pass as a hook.
    if (isJests && /resetModules.*clearMocks/s.test(String(fn))) this.resetHook = fn;
    return fn === this.resetHook;
  }

  /** The concurrent test that the calling code belongs to: itself where Jest knows that, and otherwise its full name. */
  concurrentTest(): CircusTest | string | undefined {
    const { currentTestIdentity, currentConcurrentTestName } = this.globals.expect.getState();
    if (!this.can.knowsRunningTest) return currentConcurrentTestName?.();
    if (!currentTestIdentity && this.state.hasStarted)
      throw brokenAssumption('expect no longer says which test is running');
    const test = currentTestIdentity?.();
    return test?.concurrent ? test : undefined;
  }

  /** Before 30.2. Jest files a concurrent test's snapshots under the name that `nameNow` gives, if it gives one. */
  nameConcurrentTests(nameNow: () => string | undefined): void {
    const { currentConcurrentTestName: jests } = this.globals.expect.getState();
    this.globals.expect.setState({ currentConcurrentTestName: () => nameNow() ?? jests?.() });
  }

  /** What circus does before a test's hooks. */
  startAssertions(isExpectedToFail: boolean): void {
    this.globals.expect.setState({ numPassingAsserts: 0, testFailing: isExpectedToFail });
  }

  /** The failures of `expect.assertions` and `expect.hasAssertions`, which are then no longer in force. */
  takeUnmetAssertions(): Error[] {
    const { expect } = this.globals;
    // Extracting these also resets the count of assertions, which Jest has yet to put into the result.
    const { numPassingAsserts } = expect.getState();
    const unmet = expect.extractExpectedAssertionsErrors();
    expect.setState({ numPassingAsserts });
    return unmet.map(({ error }) => error);
  }

  /** The errors that fail the file and none of its tests. */
  setFileErrors(entries: readonly CircusError[]): void {
    writable(this.state).unhandledErrors = entries;
  }

  failFile(error: Error): void {
    this.setFileErrors([...this.state.unhandledErrors, error]);
  }

  /** Takes an uncaught error off the test, or the file, on which circus has just put it. */
  takeUncaught({ error, promise }: UncaughtEvent, holder: CircusTest | null): void {
    const entries = holder?.errors ?? this.state.unhandledErrors;
    if (promise) (holder ?? this.state).unhandledRejectionErrorByPromise?.delete(promise);
    else if (entries.at(-1) === error && holder) setErrors(holder, entries.slice(0, -1));
    else if (entries.at(-1) === error) this.setFileErrors(entries.slice(0, -1));
  }

  /** For when the plan has applied `-t`, with names that circus does not know. */
  dropNamePattern(): void {
    writable(this.state).testNamePattern = null;
  }

  /** At `run_start`, empties a block and lets `declare` fill it as if the file were still loading. */
  declareLate(block: CircusBlock, declare: () => void): void {
    const state = writable(this.state);
    const { currentDescribeBlock, hasStarted } = state;
    setChildren(block, []);
    Object.assign(state, { currentDescribeBlock: block, hasStarted: false });
    try {
      declare();
    } finally {
      Object.assign(state, { currentDescribeBlock, hasStarted });
    }
    // Circus has read this already.
    state.testTimeout = (this.sandbox[TEST_TIMEOUT] as number | undefined) || state.testTimeout;
  }
}
