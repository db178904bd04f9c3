/* The parts of jest-circus 29.7 and 30 that we rely on. Nothing outside jest/file sees them. */
import type { AnyFunction } from '../../../api/test-file/runner';

type Mode = 'skip' | 'only' | 'todo' | undefined;

/** What was thrown, alone or paired with the place where the test or hook was declared. */
export type CircusError = unknown;

export interface CircusHook {
  type: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';
  fn: AnyFunction;
  timeout: number | undefined;
  asyncError: Error;
  /** Ours: set on the hooks of a class. Each test has its own instance, so concurrent tests can have these too. */
  isOfClass?: boolean;
}

export interface CircusBlock {
  type: 'describeBlock';
  name: string;
  mode: Mode;
  parent: CircusBlock | undefined;
  children: CircusNode[];
  /** Deprecated in circus, but other handlers still read it. */
  tests: CircusTest[];
  hooks: CircusHook[];
}

export interface CircusTest {
  type: 'test';
  name: string;
  mode: Mode;
  parent: CircusBlock;
  fn: AnyFunction;
  timeout: number | undefined;
  concurrent: boolean;
  failing: boolean;
  /** Its stack is the place of declaration. */
  asyncError: Error;
  errors: CircusError[];
  retryReasons: CircusError[];
  invocations: number;
  duration: number | null;
  status: 'skip' | 'todo' | 'done' | null;
  /** Jest 30. */
  unhandledRejectionErrorByPromise?: Map<unknown, unknown>;
}

export type CircusNode = CircusBlock | CircusTest;

export interface CircusState {
  rootDescribeBlock: CircusBlock;
  currentDescribeBlock: CircusBlock;
  currentlyRunningTest: CircusTest | null;
  hasFocusedTests: boolean;
  hasStarted: boolean;
  maxConcurrency: number;
  testNamePattern: RegExp | null;
  testTimeout: number;
  unhandledErrors: CircusError[];
  /** Jest 30. */
  unhandledRejectionErrorByPromise?: Map<unknown, unknown>;
}

export interface SnapshotState {
  added: number;
  matched: number;
  unmatched: number;
  updated: number;
  _counters: Map<string, number>;
  _dirty: boolean;
  _inlineSnapshots: unknown[];
  _snapshotData: Record<string, string>;
  _uncheckedKeys: Set<string>;
  _updateSnapshot: 'all' | 'new' | 'none';
  _addSnapshot(key: string, ...rest: unknown[]): void;
  /** Later releases of Jest 30 take the test whose attempt to undo. */
  clear(test?: CircusTest): void;
  fail(testName: string, ...rest: unknown[]): unknown;
  match(options: { testName: string }): unknown;
}

interface ExpectState {
  currentConcurrentTestName?: () => string | undefined;
  /** From Jest 30.5. */
  currentTestIdentity?: () => CircusTest | undefined;
  expectedAssertionsNumber: number | null;
  isExpectingAssertions: boolean;
  numPassingAsserts: number;
  snapshotState: SnapshotState;
  suppressedErrors: Error[];
  testFailing?: boolean;
}

interface Expect {
  getState(): ExpectState;
  setState(state: Partial<ExpectState>): void;
  extractExpectedAssertionsErrors(): { error: Error }[];
}

export interface JestGlobals extends Record<CircusHook['type'], AnyFunction> {
  test: AnyFunction;
  describe: AnyFunction;
  expect: Expect;
}

export interface HookEvent {
  name: 'hook_start' | 'hook_success' | 'hook_failure';
  hook: CircusHook;
  test?: CircusTest;
  describeBlock?: CircusBlock;
  error?: unknown;
}

export interface TestEvent {
  name:
    | 'test_start'
    | 'test_started'
    | 'test_skip'
    | 'test_todo'
    | 'test_fn_start'
    | 'test_fn_success'
    | 'test_fn_failure'
    | 'test_done'
    | 'test_retry';
  test: CircusTest;
  error?: unknown;
}

/** An uncaught exception or unhandled rejection, or on Jest 30 the late handling of such a rejection. */
export interface UncaughtEvent {
  name: 'error' | 'error_handled';
  error?: unknown;
  /** Jest 30, for a rejection. */
  promise?: unknown;
}

export type CircusEvent =
  | { name: 'setup'; runtimeGlobals: JestGlobals }
  | { name: 'add_test'; asyncError: Error; timeout?: unknown }
  | { name: 'start_describe_definition'; asyncError: Error }
  | { name: 'add_hook' | 'run_start' | 'run_finish' | 'teardown' }
  | { name: 'run_describe_start' | 'run_describe_finish' | 'describe_retry'; describeBlock: CircusBlock }
  | HookEvent
  | UncaughtEvent
  | TestEvent;

export type EventHandler = (event: CircusEvent, state: CircusState) => void | Promise<void>;
