import { misuse } from '../../support/errors/misuse';
import type { Annotation, Context } from '../annotations/types';
import type { TestFile } from './test-file';

export type AnyFunction = (...args: unknown[]) => unknown;

/** The user's line: the running function of ours that it called, or an error whose stack starts there. */
export type DeclaredAt = AnyFunction | Error;

/** One call of our `test` or `describe`. */
export interface Declaration {
  readonly kind: 'test' | 'describe';
  /** The way to Jest's own function, such as `['only', 'failing']`. */
  readonly modifiers: readonly string[];
  /** For `.each`, what `bindTable` made of the table. */
  readonly table?: AnyFunction;
  readonly name: unknown;
  readonly annotations: readonly Annotation[];
  /** The function and the timeout, as far as they were given. */
  readonly rest: readonly unknown[];
  readonly declaredAt: DeclaredAt;
}

/** A hook of a class. */
export interface HookDeclaration {
  readonly type: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';
  readonly fn: AnyFunction;
  readonly timeout: number | undefined;
  readonly declaredAt: DeclaredAt;
}

/** Adds to a file's tree of tests. */
export interface Declarations {
  /** Calls Jest's own `.each`, which notes the user's line as it takes the table. */
  bindTable(kind: Declaration['kind'], modifiers: readonly string[], table: readonly unknown[]): AnyFunction;
  declare(declaration: Declaration): void;
  declareHook(declaration: HookDeclaration): void;
  /** Returns the function that takes back the blocks that `declare` has added. */
  revocably(declare: () => void): () => void;
  /** Calls `check` once the file has declared everything. */
  afterDeclaring(check: (hasTests: boolean) => void): void;
  annotate(annotations: readonly Annotation[]): void;
}

/** The side of the runner that the public API talks to. */
export interface FileRunner {
  readonly file: TestFile;
  readonly declarer: Declarations;
  /** Whether Jest has finished reading the file's declarations. */
  readonly started: boolean;
  /** Runs a generator to its end, as Jest would that of a test. */
  runGenerator(generator: Generator): Promise<unknown>;
  currentTest(): Context | undefined;
  /** The running test, or else the block whose hook is running. */
  currentScope(): Context;
  /** Called before an abort is thrown, since `test.failing`, `toThrow` or a `catch` may hide it. */
  noteAbort(error: Error): void;
  /** Says that part of the running test was left out, so that its snapshots are kept. */
  noteSkippedPart(): void;
}

/** What the runner puts into the sandbox. */
export interface Bridge {
  api(): unknown;
  decorators(): unknown;
  runner(): FileRunner | undefined;
}

/** What the sandbox offers the runner: loading a module as the file at `from` would. */
export type SandboxLoader = (
  specifier: string,
  from: string,
  onFound: (path: string) => void,
  isEsModule?: boolean,
) => unknown;

export const BRIDGE = Symbol.for('jest-jupiter.bridge');
export const SANDBOX_LOADER = Symbol.for('jest-jupiter.loader');

// Jest runs one file at a time in each process, and the API is loaded once for all of them.
let active: Bridge['runner'] | undefined;

export function setActiveRunner(runner: Bridge['runner'] | undefined): void {
  active = runner;
}

/** A copy of the API that `setupFiles` loaded lives in the sandbox, and finds the runner through the bridge. */
export function activeRunner(): FileRunner | undefined {
  return active ? active() : (globalThis as { [BRIDGE]?: Bridge })[BRIDGE]?.runner();
}

let setUpsWithoutFile = 0;

/** Runs the `setup` of a run or worker fixture, which may make assumptions although no file is running beside it. */
export async function asSetupWithoutFile<T>(setup: () => T): Promise<Awaited<T>> {
  setUpsWithoutFile += 1;
  try {
    return await setup();
  } finally {
    setUpsWithoutFile -= 1;
  }
}

export function isSetupWithoutFile(): boolean {
  return setUpsWithoutFile > 0 && !activeRunner();
}

/** `ifTooEarly` is the fix for a call that comes before Jest has even set up its own globals. */
export function requireRunner(caller: string, ifTooEarly?: string): FileRunner {
  const runner = activeRunner();
  if (runner) return runner;
  if (ifTooEarly && !('expect' in globalThis))
    throw misuse(`${caller}: no test file is running, as in setupFiles or globalSetup. ${ifTooEarly}`);
  throw misuse(
    `${caller}: jest-jupiter is not running this file. Add preset: 'jest-jupiter' to the Jest config ` +
      "(to each project, under projects), or wrap the config in withJupiter from 'jest-jupiter/config'.",
  );
}
