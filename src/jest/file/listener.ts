import type { Config } from '@jest/types';
import { readFileSync } from 'node:fs';
import type { FixtureTimes } from '../../api/fixtures/fixture-time';
import {
  type FileRunner,
  HAS_TIMED_FIXTURE,
  SANDBOX_LOADER,
  type SandboxLoader,
  setActiveRunner,
} from '../../api/test-file/runner';
import type { TestFile } from '../../api/test-file/test-file';
import type { JupiterResult } from '../../engine/results/types';
import { matchTags } from '../../settings/tags/match';
import { tagsOfFile } from '../../settings/tags/of-file';
import type { Environment, Settings } from '../../settings/types';
import { PLAN_VARIABLE } from '../../settings/variables';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { captureRealm, type Realm } from '../../support/system/realm';
import { whyUntracked } from '../config/untracked-data';
import { runningJest } from '../running-jest';
import type { CircusEvent, CircusHook, CircusState, CircusTest, EventHandler, JestGlobals } from './circus/shapes';
import { handlersIn, mergeLastHandlers } from './circus/shared-turn';
import { testsUnder } from './circus/tests-under';
import { forEnvironment } from './events/environment-events';
import type { FileOutcome, FileRun, TestAttempt } from './file-run';
import { FileSecrets } from './file-secrets';
import type { JestFile } from './jest-file';
import { RealEnvironment } from './real-environment';
import { cachedSettings, type RunCache, runCache } from './run-cache';
import { runOwnerOf } from './sharing/run-owner';

const fileRunModule = lazy((): typeof import('./file-run') => require('./file-run'));
const fixtureTimeModule = lazy((): typeof import('../../api/fixtures/fixture-time') =>
  require('../../api/fixtures/fixture-time'),
);

interface ListenerOptions {
  readonly globalConfig: Config.GlobalConfig;
  readonly config: Config.ProjectConfig;
  readonly testPath: string;
  readonly sandbox: Record<string | symbol, unknown>;
  /** The `handleTestEvent` that the environment already had. */
  readonly environmentHandler: EventHandler | undefined;
  /** Whether the environment would have no `handleTestEvent` without us. */
  isOnlyHandler(): boolean;
}

/** Watches one file's events. It does next to nothing until the file shows that it needs more. */
export class FileListener {
  readonly settings: Settings;
  readonly cache: RunCache;
  readonly tags: readonly string[];
  readonly secrets: FileSecrets;
  readonly realEnvironment = new RealEnvironment();
  readonly warnings = new Set<string>();
  /** Those of the warnings that fail the run under `strict`. */
  readonly slips = new Set<string>();
  readonly planOnly = process.env[PLAN_VARIABLE] !== undefined;
  /** Missing until a fixture has been set up. */
  fixtureTimes: FixtureTimes | undefined;
  /** Called just before circus tells the reporters of a test's result. */
  afterEachResult: ((test: CircusTest) => void) | undefined;
  private readonly originalEnv: Environment;
  private readonly namesCurrentTest: boolean;
  private readonly callsGetFixture: boolean;
  private usesApi = false;
  private run: FileRun | undefined;
  private circus: { globals: JestGlobals; state: CircusState; realm: Realm } | undefined;
  private resetHook: CircusHook | undefined;
  private insideTestCodeHandler: EventHandler | undefined;

  constructor(private readonly options: ListenerOptions) {
    const { globalConfig, config, testPath } = options;
    runningJest(config.rootDir);
    this.originalEnv = this.env();
    this.cache = runCache(globalConfig);
    this.settings = cachedSettings(this.cache, config, globalConfig.rootDir);
    this.secrets = new FileSecrets(testPath, this.settings, () => this.env());
    const source = unmocked(() => readFileSync(testPath, 'utf8'));
    this.namesCurrentTest = source.includes('currentTest');
    this.callsGetFixture = /\bgetFixture[(<]/.test(source);
    this.tags = tagsOfFile({ path: testPath, rootDir: config.rootDir, source }, this.settings, (message) =>
      this.warnings.add(message),
    );
  }

  get outcome(): FileOutcome | undefined {
    return this.run?.outcome;
  }

  /** The file's tests, in the order of Jest's results. */
  tests(): CircusTest[] {
    return this.circus ? testsUnder(this.circus.state.rootDescribeBlock) : [];
  }

  /** The test that the calling code belongs to. */
  runningTest(): TestAttempt | undefined {
    return this.circus?.state.hasStarted ? this.run?.runningTestAttempt() : undefined;
  }

  /** The `jupiter` field of a test that has just ended. Late work may yet change it. */
  resultSoFar(test: CircusTest): JupiterResult | undefined {
    if (this.run) return this.run.resultSoFar(test);
    return this.tags.length > 0 ? { outcome: 'passed', tags: [...this.tags] } : undefined;
  }

  /** What has failed the file apart from its tests. */
  fileErrors(): unknown[] {
    return this.circus?.state.unhandledErrors.map((entry) => (Array.isArray(entry) ? entry[0] : entry)) ?? [];
  }

  /** A test may have replaced or removed `process` itself. */
  private env(): Environment {
    return (this.options.sandbox['process'] as { env?: Environment } | undefined)?.env ?? {};
  }

  /** `undefined` while `setupFiles` run, before circus exists. */
  runner(): FileRunner | undefined {
    this.usesApi = true;
    return this.circus && this.fileRun(this.circus.state.hasStarted);
  }

  readonly handle: EventHandler = (event, state) => {
    const handled = this.passOn(event, state);
    if (!this.afterEachResult || (event.name !== 'test_done' && event.name !== 'test_todo')) return handled;
    const tell = (): void => this.afterEachResult?.(event.test);
    // An environment's own handler may return anything.
    return handled ? Promise.resolve(handled).then(tell) : tell();
  };

  private passOn(event: CircusEvent, state: CircusState): void | Promise<void> {
    this.observe(event, state);
    const ours = event.name === 'run_start' ? this.startTests() : this.run?.handle(event);
    if (!this.options.environmentHandler || this.run?.wasAlreadyAnnounced(event)) return ours;
    // Circus does not wait for the handlers of its synchronous events, and ours returns no promise for those.
    return ours ? ours.then(() => this.tellEnvironment(event, state)) : this.tellEnvironment(event, state);
  }

  private startTests(): void | Promise<void> {
    const { tags, testList, captureOutput } = this.settings;
    // Only a file that we follow can say which test is printing.
    if (captureOutput) this.fileRun(false);
    // The fixture may be in a module that a test loads, or that `setupFiles` did.
    if (this.usesApi && this.callsGetFixture) this.fileRun(false).noteTimedFixture();
    if (HAS_TIMED_FIXTURE in this.options.sandbox) this.fileRun(false).noteTimedFixture();
    // With no annotation, every test has the file's own tags and no other.
    const isLeftOut = tags && !matchTags(tags.expression, this.tags);
    const needsPlan = this.run?.needsPlan || isLeftOut || testList || this.planOnly;
    return needsPlan ? this.fileRun(false).plan() : this.run?.trackWithoutPlanning();
  }

  private tellEnvironment(event: CircusEvent, state: CircusState): void | Promise<void> {
    const told = forEnvironment(event);
    return told && this.options.environmentHandler?.(told, state);
  }

  private observe(event: CircusEvent, state: CircusState): void {
    switch (event.name) {
      case 'setup':
        this.circus = {
          globals: event.runtimeGlobals,
          state,
          realm: captureRealm(this.options.sandbox as unknown as Realm),
        };
        if (this.options.isOnlyHandler()) mergeLastHandlers(this.options.sandbox);
        return setActiveRunner(() => this.runner());
      case 'add_hook':
        // Jest adds its own hook first, and the handler that tracks test code last, before any user's code has run.
        if (this.resetHook) return undefined;
        this.resetHook = state.rootDescribeBlock.hooks[0];
        this.insideTestCodeHandler = handlersIn(this.options.sandbox)?.at(-1);
        return undefined;
      case 'test_fn_failure':
      case 'hook_failure':
        return this.secrets.rememberCurrentSecrets();
      case 'test_fn_success':
      case 'hook_success':
        return this.rememberSecretsForOutput();
      case 'test_skip':
      case 'test_todo':
      case 'test_done':
        if (event.name !== 'test_done' || event.test.errors.length > 0) this.fileRun(true);
        return undefined;
      case 'teardown':
        return setActiveRunner(undefined);
      default:
        return undefined;
    }
  }

  /** A later step may print a secret after this step's variable is gone. */
  private rememberSecretsForOutput(): void {
    if (this.settings.captureOutput) this.secrets.rememberCurrentSecrets();
  }

  private fileRun(isLate: boolean): FileRun {
    if (this.run) return this.run;
    this.run = new (fileRunModule().FileRun)(this.jestFile());
    if (isLate) this.run.trackWithoutPlanning();
    return this.run;
  }

  private jestFile(): JestFile {
    const { globalConfig, config, testPath, sandbox } = this.options;
    const { globals, state, realm } = this.circus as NonNullable<FileListener['circus']>;
    const noteDataFile = (path: string): void => {
      this.secrets.writtenIn.add(path);
      const problem = whyUntracked(path, globalConfig, config);
      if (problem) this.warnings.add(problem);
    };
    const file: TestFile = {
      path: testPath,
      rootDir: config.rootDir,
      settings: this.settings,
      realm,
      probes: this.cache.probes,
      env: () => this.env(),
      originalEnv: this.originalEnv,
      setRealVariable: (name, value) => this.realEnvironment.set(name, value),
      load: (specifier, isEsModule) =>
        (sandbox[SANDBOX_LOADER] as SandboxLoader)(specifier, testPath, noteDataFile, isEsModule),
      runOwner: (user) => runOwnerOf(this.options, this.settings, user),
      warn: (message) => this.warnings.add(message),
      noteSlip: (message) => [this.warnings, this.slips].forEach((messages) => messages.add(message)),
      noteDataFile,
      noteSecrets: () => this.secrets.rememberCurrentSecrets(),
      noteFixtureTime: (time) => (this.fixtureTimes ??= new (fixtureTimeModule().FixtureTimes)()).add(time),
    };
    const resetHook = (): CircusHook | undefined => this.resetHook;
    return {
      file,
      installed: runningJest(config.rootDir),
      config,
      runRoot: globalConfig.rootDir,
      sandbox,
      globals,
      state,
      get resetHook(): CircusHook | undefined {
        return resetHook();
      },
      fileTags: this.tags,
      planOnly: this.planOnly,
      waitsForRejections: globalConfig.waitForUnhandledRejections === true,
      namesCurrentTest: this.namesCurrentTest,
      usesApi: () => this.usesApi,
      hasTestIdentity: () => globals.expect.getState().currentTestIdentity !== undefined,
      announce: async (event): Promise<void> => {
        this.rememberSecretsForOutput();
        return this.tellEnvironment(event, state);
      },
      enterTestCode: () => void this.insideTestCodeHandler?.({ name: 'hook_start' } as CircusEvent, state),
    };
  }
}
