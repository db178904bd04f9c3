import type { Awaitable } from '../../support/async/awaitable';
import type { Repetition } from '../sources/titles/title';

declare const CARRIES: unique symbol;

/**
 * An opaque, immutable and reusable value that is put on a test, a block or a file.
 * The type parameters carry a source's arguments and injected values to the test's function.
 */
export interface Annotation<Args = unknown, Injected = unknown> {
  /** The name of the function that made it, such as `tag`, or the name given to `defineAnnotation`. */
  readonly name: string;
  readonly [CARRIES]: { readonly args: Args; readonly injected: Injected };
}

/** An item of a list of annotations. Its first part makes the compiler say what is wrong with a bare fixture there. */
export type ListItem = {
  readonly setup?: 'A fixture is not an annotation. Write inject(fixture), or withFixtures(fixture).';
} & Annotation;

/** What `defineAnnotation` returns. `Needed` are the attributes that each use must give. */
export interface AnnotationFactory<
  Attributes,
  Args = unknown,
  Injected = unknown,
  Needed extends keyof Attributes = never,
> {
  (
    ...given: [Needed] extends [never]
      ? [attributes?: Partial<Attributes>]
      : [attributes: Partial<Attributes> & Pick<Attributes, Needed>]
  ): Annotation<Args, Injected>;
  readonly [CARRIES]: Attributes;
}

/** A value that is made on first use and closed when its scope ends. See `fixture`. */
export interface Fixture<Value = unknown> {
  /** Names the fixture in errors. */
  readonly name: string;
  /** How long one value lives: a test, the nearest `describe` block, the file, a worker or the whole run. */
  readonly scope: 'test' | 'suite' | 'file' | 'worker' | 'run';
  /** Milliseconds that its set-up, and each step of closing it, may take. That time is not the test's. */
  readonly timeout?: number;
  /** `false` leaves the value's own `Symbol.dispose` and `Symbol.asyncDispose` uncalled. */
  readonly dispose?: boolean;
  /** Whether a run fixture's value outlives a rerun of watch mode, until its module or an import of that changes. */
  readonly keepInWatch?: boolean;
  /** Makes the value. `context` is that of the scope. */
  readonly setup: (context: Context) => Awaitable<Value>;
}

/** Values kept for as long as a test, block or file. Disposable values are closed in reverse order when it ends. */
export interface Store {
  /** The value here, or else in the nearest enclosing block that has one. */
  get<Value = unknown>(key: unknown): Value | undefined;
  /** Whether `get` would find a value. */
  has(key: unknown): boolean;
  /** Keeps a value here. A value that it replaces is not closed. */
  set(key: unknown, value: unknown): void;
  /** Like `get`, but makes and keeps the value when there is none. */
  getOrCompute<Value>(key: unknown, compute: () => Value): Value;
  /** Removes a value from this level alone and returns it, without closing it. */
  delete<Value = unknown>(key: unknown): Value | undefined;
}

/** What conditions, sources, extensions and fixtures know about a test, block or file. */
export interface Context {
  /** The title. For a file, its path from the project's root. */
  readonly name: string;
  /** The titles from the outermost block down to this one, as `-t` sees them. */
  readonly fullName: string;
  /** The absolute path of the test file. */
  readonly filePath: string;
  /** A parameterized test is a `suite` whose cases are each a `test`. */
  readonly kind: 'file' | 'suite' | 'test';
  /** The enclosing block or file. */
  readonly parent: Context | undefined;
  /** Its own tags and the inherited ones. */
  readonly tags: readonly string[];
  /** The arguments of this case. Empty for anything that is not a case. */
  readonly arguments: readonly unknown[];
  /** Set in the cases of `repeated`. */
  readonly repetition: Repetition | undefined;
  /** 1 on the first run, 2 on the first retry. */
  readonly attempt: number;
  /** The first failure so far. A failed assumption is not a failure. */
  readonly error: unknown;
  /** Whether the test runs alongside others. */
  readonly concurrent: boolean;
  /** The `process.env` that tests see. */
  readonly env: Record<string, string | undefined>;
  /** Aborted when this test or set-up times out, and when its scope ends. Each retry has a new one. */
  readonly signal: AbortSignal;
  /** The attributes of the nearest annotation that `factory` made, or `undefined`. */
  readonly findAnnotation: <Factory extends AnyFactory>(factory: Factory) => AttributesOf<Factory> | undefined;
  /** The attributes of every annotation that `factory` made, outermost first. */
  readonly findAnnotations: <Factory extends AnyFactory>(factory: Factory) => AttributesOf<Factory>[];
  /** A property or a host fact. */
  readonly property: (name: string) => string | undefined;
  /** The real time, or the `clock.now` property. Fake timers do not move it. */
  readonly now: () => Date;
  /** A store that is private to `namespace`, which can be any value. */
  readonly store: (namespace: unknown) => Store;
  /** A fixture's value, made now if its scope has none yet. */
  readonly use: <Value>(fixture: Fixture<Value>) => Promise<Value>;
  /** For a holder of a lock with a `limit`: a number from 0 that no other holder has now. */
  readonly slot: (name: string) => number;
  /** Runs `close` when this test, block or file ends. The last one registered runs first. */
  readonly onClose: (close: () => unknown) => void;
  /** Adds an entry to the result and the reports. */
  readonly report: (key: string, value: string | number | boolean) => void;
  /** Adds a file to the result and the reports. */
  readonly attach: (name: string, content: string | Uint8Array) => void;
}

/** What the `setup` of a run or worker fixture gets. */
export type SharedContext = Pick<Context, 'use' | 'onClose' | 'signal' | 'property' | 'env' | 'now'>;

type AnyFactory = (...args: never[]) => Annotation;
type AttributesOf<Factory> = Factory extends { readonly [CARRIES]: infer Attributes } ? Readonly<Attributes> : object;

/** What a `condition` returns. */
export interface ConditionResult {
  /** `false` skips the test or block. */
  enabled: boolean;
  /** Why it is skipped. */
  reason?: string;
  /** Something for the run's summary to say, whether or not it is skipped. */
  warning?: string;
}

/** A class of errors, a part of a message, or a `RegExp` for one. */
export type ErrorPattern = string | RegExp | (abstract new (...args: never[]) => unknown);

/** What `configure` returns. */
export interface RunOptions {
  /** Milliseconds that a test's function may take. */
  timeout?: number;
  /** Runs a test as `test.concurrent` does. */
  concurrent?: boolean;
  /** Turns a test's failure into a pass and its pass into a failure. A string says why, and `error` which failure. */
  expectedToFail?: boolean | string | { readonly reason?: string; readonly error: ErrorPattern };
  /** `false` keeps a block's order under `--randomize`. */
  shuffle?: boolean;
  /** Its place among its siblings, lowest first. Read only where the extension is registered. */
  order?: number;
  /** Siblings that run first and must pass. Read only where the extension is registered. */
  dependsOn?: readonly string[];
}

/** What `onResult` is told. */
export interface TestResult {
  /** How the test ended. */
  readonly outcome: 'passed' | 'failed' | 'aborted' | 'disabled';
  /** Why it was skipped. */
  readonly reason?: string;
  /** The name of the condition that skipped it. */
  readonly condition?: string;
  /** Its first failure. */
  readonly error?: unknown;
}

/** Behaviour around tests, registered with `extendWith`. Every member may be async. */
export interface Extension {
  /** Names it in errors, and names its condition for `deactivate` and `failOnSkip`. */
  readonly name: string;
  /** Called first, with what is written on each test or block. Returns the annotations that apply. */
  transform?(annotations: readonly Annotation[], context: Context): Awaitable<readonly Annotation[]>;
  /** Retitles each test and block, whether or not it runs. */
  displayName?(context: Context): Awaitable<string>;
  /** Decides whether the block, and then each test beneath it, runs. */
  condition?(context: Context): Awaitable<ConditionResult>;
  /** Says how each enabled test or block runs. Later extensions override earlier ones. */
  configure?(context: Context): Awaitable<RunOptions | undefined>;
  /** Before a block's `beforeAll` hooks. */
  beforeAll?(context: Context): unknown;
  /** Before a test's `beforeEach` hooks. */
  beforeEach?(context: Context): unknown;
  /** Between the `beforeEach` hooks and the test. */
  beforeTestExecution?(context: Context): unknown;
  /** Between the test and the `afterEach` hooks. */
  afterTestExecution?(context: Context): unknown;
  /** After a test's `afterEach` hooks. */
  afterEach?(context: Context): unknown;
  /** After a block's `afterAll` hooks. */
  afterAll?(context: Context): unknown;
  /** Wraps the test's function. Call `proceed` exactly once. */
  aroundTest?(proceed: () => Promise<void>, context: Context): unknown;
  /** Wraps each of the user's hooks. Call `proceed` exactly once. */
  aroundHook?(proceed: () => Promise<void>, context: Context): unknown;
  /** Return to swallow the test's error; throw to pass it on. */
  handleTestError?(error: unknown, context: Context): unknown;
  /** Return to swallow a hook's error; throw to pass it on. */
  handleHookError?(error: unknown, context: Context): unknown;
  /** Asked after a failed attempt has been cleaned up. `true` runs the test again. */
  shouldRetry?(error: unknown, context: Context): Awaitable<boolean>;
  /** Watches each test's result, and cannot change it. */
  onResult?(result: TestResult, context: Context): unknown;
}
