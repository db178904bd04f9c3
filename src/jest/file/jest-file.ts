import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { readFileSync } from 'node:fs';
import { type FixtureTime, FixtureTimes } from '../../api/fixtures/fixture-time';
import type { RunOwner } from '../../api/test-file/run-owner';
import { SANDBOX_LOADER, type SandboxLoader } from '../../api/test-file/runner';
import type { TestFile } from '../../api/test-file/test-file';
import type { Execution } from '../../engine/execution/execution';
import type { FileNotes, JupiterResult } from '../../engine/results/types';
import type { AttemptRecord } from '../../engine/state/attempt-record';
import type { Plan } from '../../engine/state/plan';
import type { ListedTest } from '../../reports/identity';
import type { Aliases, NamedCondition } from '../../settings/condition-patterns';
import { fixtureEnvFor, tagsOfFile } from '../../settings/tags/of-file';
import type { Environment, Settings } from '../../settings/types';
import { LINES_VARIABLE, PLAN_VARIABLE } from '../../settings/variables';
import type { Awaitable } from '../../support/async/awaitable';
import { abortOf } from '../../support/errors/abort';
import type { Realm } from '../../support/system/realm';
import { whyUntracked } from '../config/own-extractor';
import type { Circus } from '../internals/circus/circus';
import type { CircusBlock, CircusEvent, CircusTest, EventHandler } from '../internals/circus/shapes';
import { testsUnder } from '../internals/circus/tree';
import { brokenAssumption } from '../internals/running-jest';
import type { Runtime } from '../internals/runtime';
import { runOwnerOf } from '../worker/current-worker';
import type { PartTicket } from '../worker/part-protocol';
import { fileKey, type OwnedConfig } from '../worker/protocol';
import { FileSecrets } from './file-secrets';
import { RealEnvironment } from './real-environment';
import { cachedSettings, type RunCache, runCache } from './run-cache';
import { Waits } from './waits';

/** What we have to add to one of Jest's results. */
export interface Collected {
  /** Empty unless the test has a reason for a skip, or failed before it ran. */
  readonly fullName: string;
  readonly result: JupiterResult;
  readonly aliases: Aliases | undefined;
  /** Whether an annotation, an assumption or one of our filters had a say. */
  readonly usesJupiter: boolean;
}

export interface FileOutcome {
  /** In the order of Jest's results. */
  readonly tests: readonly (Collected | undefined)[];
  readonly conditions: readonly NamedCondition[];
  readonly listedLines: readonly number[];
  readonly namesakes: FileNotes['namesakes'];
  readonly isParallel: FileNotes['isParallel'];
  readonly listed: FileNotes['listed'];
  readonly writtenNames: FileNotes['writtenNames'];
}

/** What reporting asks of a `FileRun`. */
export interface FileProgress {
  /** Set once the tests have finished. */
  readonly outcome: FileOutcome | undefined;
  /** The test that the calling code belongs to, and the number of its attempt. */
  runningTestAttempt(): { readonly test: CircusTest; readonly attempt: number } | undefined;
  /** The `jupiter` field of a test that has just ended. Late work may yet change it. */
  resultSoFar(test: CircusTest): JupiterResult | undefined;
}

/** This worker's part of a file that others may share. */
export interface Part {
  blockStarts(block: CircusBlock): Promise<void>;
  testStarts(test: CircusTest): Promise<void> | undefined;
  isElsewhere(test: CircusTest): boolean;
  dropOthers(): Plan[];
  finish(result: TestResult): Promise<void>;
}

/** What is known of one test file in Jest. The engine and the API see it as a `TestFile`. */
export class JestFile implements TestFile {
  readonly rootDir: string;
  readonly cache: RunCache;
  readonly probes: TestFile['probes'];
  readonly settings: Settings;
  readonly originalEnv: Environment;
  /** Those of its docblock and its path. */
  readonly tags: readonly string[];
  readonly secrets: FileSecrets;
  readonly realEnvironment = new RealEnvironment();
  readonly fixtureTimes = new FixtureTimes();
  readonly waits = new Waits();
  readonly warnings = new Set<string>();
  /** Those of the warnings that fail the run under `strict`. */
  readonly slips = new Set<string>();
  /** Set by the `plan` command: decide everything and run nothing. */
  readonly planOnly = process.env[PLAN_VARIABLE] !== undefined;
  /** Those of `FILE:LINE`. */
  readonly wantedLines: readonly number[] | undefined;
  /** Where each block is declared, which only `FILE:LINE` needs. */
  readonly blockDeclarations: Map<CircusBlock, Error> | undefined;
  /** Whether its own text has the word `currentTest`. */
  readonly namesCurrentTest: boolean;
  /** These two are set at circus's `setup` event, which comes after `setupFiles` and before any other code of the user's. */
  circus!: Circus;
  realm!: Realm;
  /** Missing for as long as the file has needed nothing from us. */
  run: FileProgress | undefined;
  /** Missing under our environments alone, and then reasons never reach Jest's results. */
  runtime: Runtime | undefined;
  part: Part | undefined;
  /** Whether it has loaded our API, and so may call `currentTest()`. */
  usesApi = false;
  /** Called just before circus tells the reporters of a test's result. */
  afterEachResult: ((test: CircusTest) => void) | undefined;

  /** `environmentHandler` is the `handleTestEvent` that the environment already had. */
  constructor(
    readonly path: string,
    readonly config: Config.ProjectConfig,
    readonly globalConfig: OwnedConfig,
    readonly sandbox: Record<string | symbol, unknown>,
    readonly environmentHandler: EventHandler | undefined,
  ) {
    this.rootDir = config.rootDir;
    this.originalEnv = this.env();
    this.cache = runCache(globalConfig);
    this.probes = this.cache.probes;
    this.settings = cachedSettings(this.cache, config, globalConfig.rootDir);
    this.secrets = new FileSecrets(path, this.settings, () => this.env());
    const source = readFileSync(path, 'utf8');
    this.wantedLines = (JSON.parse(process.env[LINES_VARIABLE] ?? '{}') as Record<string, number[]>)[path];
    this.blockDeclarations = this.wantedLines && new Map();
    this.namesCurrentTest = source.includes('currentTest');
    this.tags = tagsOfFile({ path, rootDir: config.rootDir, source }, this.settings, (message) =>
      this.warnings.add(message),
    );
  }

  /** Set in a run that splits files. Only our `testRunner` can make the result of a part. */
  get ticket(): PartTicket | undefined {
    const ticket = this.runtime && this.globalConfig.jupiterPart;
    if (ticket && ticket.path !== this.path) throw brokenAssumption('a worker is not told which part of a file it has');
    return ticket;
  }

  get listedFailures(): readonly ListedTest[] | undefined {
    return this.globalConfig.jupiterRerun?.[fileKey(this.config, this.path)];
  }

  /** Only our runner can count the failures of a run. */
  get maxFailures(): number | undefined {
    return this.globalConfig.jupiterRunId === undefined || this.planOnly ? undefined : this.settings.maxFailures;
  }

  get hasFixtureEnv(): boolean {
    return fixtureEnvFor(this.tags, this.settings).length > 0;
  }

  get fixtureEnvKeys(): string[] {
    return fixtureEnvFor(this.tags, this.settings).flatMap(({ tags }) => tags?.source ?? []);
  }

  /** In the order of Jest's results. */
  get tests(): CircusTest[] {
    return testsUnder(this.circus.state.rootDescribeBlock);
  }

  readonly warn = (message: string): void => void this.warnings.add(message);

  readonly warnOfMisuse = (message: string): void => {
    this.warnings.add(message);
    this.slips.add(message);
  };

  readonly noteFixtureTime = (time: FixtureTime): void => this.fixtureTimes.add(time);

  /** A test may have replaced or removed `process` itself. */
  env(): Environment {
    return (this.sandbox['process'] as { env?: Environment } | undefined)?.env ?? {};
  }

  setRealVariable(name: string, value: string | undefined): () => void {
    return this.realEnvironment.set(name, value, this.runtime);
  }

  load(specifier: string, isEsModule?: boolean): Awaitable<unknown> {
    const load = this.sandbox[SANDBOX_LOADER] as SandboxLoader;
    return load(specifier, this.path, (found) => this.noteDataFile(found), isEsModule);
  }

  runOwner(user: string, isConcurrent: boolean = false): RunOwner {
    const owner = this.waits.watching(runOwnerOf(this, user));
    // Beside a concurrent test, another may be about to start a child process that needs the variables.
    if (!this.hasFixtureEnv || isConcurrent) return owner;
    // A shared fixture that saw them could hand them to other files.
    return { ...owner, fixture: (...args) => this.realEnvironment.hideDuring(() => owner.fixture(...args)) };
  }

  noteDataFile(path: string): void {
    this.secrets.writtenIn.add(path);
    const problem = whyUntracked(path, this.globalConfig, this.config);
    if (problem) this.warn(problem);
  }

  noteSecrets(): void {
    this.secrets.rememberCurrentSecrets();
  }

  /** Each callback gets Jest's `testTimeout`, or the test's own timeout if that is longer. */
  executionOf(attempt: AttemptRecord, testTimeout: number = 0): Execution {
    const { state, enterTestCode } = this.circus;
    return { attempt, timeout: Math.max(testTimeout, state.testTimeout), enterTestCode };
  }

  /**
   * Passes an event on to the environment's own handler. Circus takes a failed assumption for an error, and a handler
   * such as Allure's would report one. So it is told what it is told of any other skipped test.
   */
  tellEnvironment(event: CircusEvent): void | Promise<void> {
    const tell = (told: CircusEvent): void | Promise<void> => this.environmentHandler?.(told, this.circus.state);
    if ('test' in event && event.test && this.part?.isElsewhere(event.test)) return undefined;
    if (event.name === 'test_fn_failure' && abortOf(event.error)) return undefined;
    if (event.name === 'hook_failure' && abortOf(event.error))
      return tell({ ...event, name: 'hook_success', error: undefined });
    return tell(event.name === 'test_done' && event.test.status === 'skip' ? { ...event, name: 'test_skip' } : event);
  }

  /** Tells the environment of something that we did in circus's place. */
  async announce(event: CircusEvent): Promise<void> {
    // A later step may print a secret after this step's variable is gone.
    if (this.settings.captureOutput) this.noteSecrets();
    return this.tellEnvironment(event);
  }
}
