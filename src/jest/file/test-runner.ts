import type { JestEnvironment } from '@jest/environment';
import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { setActiveRunner } from '../../api/test-file/runner';
import { REPORT_KINDS } from '../../settings/report-paths';
import { matchTags } from '../../settings/tags/match';
import { lazy } from '../../support/loading/lazy';
import { unmocked } from '../../support/loading/unmocked';
import { notLoadedResult, notMatchingFileTags } from '../not-loaded';
import { hasForeignReporter, reporterOptions } from '../our-reporter';
import { runningJest } from '../running-jest';
import { spillAttachments } from '../spilled-attachments';
import { type InternalModules, mergeFirstAddedHandlers } from './circus/shared-turn';
import { install } from './install';
import type { TransformingRuntime } from './real-environment';
import { addResults } from './reporting/add-results';
import type { SendMessage } from './reporting/case-results';
import { isWorker } from './run-cache';
import { afterFile, closeBeforeRestart } from './sharing/run-owner';

interface Runtime extends InternalModules, TransformingRuntime {
  requireActual(from: string, name: string): unknown;
  setMock(from: string, name: string, factory: () => unknown): void;
}

/** The signature of Jest's `testRunner`. */
type TestRunner = (
  globalConfig: Config.GlobalConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: Runtime,
  testPath: string,
  sendMessageToJest?: SendMessage,
) => Promise<TestResult>;

const ENTRIES = [require.resolve('../../entries/main'), require.resolve('../../entries/decorators')];

const caseResults = lazy((): typeof import('./reporting/case-results') => require('./reporting/case-results'));
const habits = lazy((): typeof import('./declaring/habits') => require('./declaring/habits'));
const output = lazy((): typeof import('./reporting/output-capture') => require('./reporting/output-capture'));

/** Runs a file in the project's own circus, with our handler installed, and adds `jupiter` to its results. */
const runInCircus: TestRunner = (globalConfig, config, environment, runtime, testPath, sendMessageToJest) => {
  const installation = install(environment, globalConfig, config, testPath);
  const { listener } = installation;
  installation.hasRunner = true;
  listener.realEnvironment.hideFrom(runtime);
  const filter = listener.settings.tags;
  // Our jest-runner does not send such a file here, but a project may have a runner of its own.
  if (filter && matchTags(filter.expression, listener.tags, 'any') === false) {
    const ruledOut = {
      tags: listener.tags,
      reason: notMatchingFileTags(filter.source),
      warnings: [...listener.warnings],
    };
    return Promise.resolve(unmocked(() => notLoadedResult(config, testPath, ruledOut)));
  }
  for (const entry of config.automock ? ENTRIES : []) {
    runtime.setMock(testPath, entry, () => runtime.requireActual(testPath, entry));
  }

  const { fromCircus, privateStatePath } = runningJest(config.rootDir);
  if (privateStatePath && installation.isOnlyHandler()) mergeFirstAddedHandlers(runtime, privateStatePath);
  const circus = unmocked(() => fromCircus('jest-circus/runner') as TestRunner | { default: TestRunner });
  const run = typeof circus === 'function' ? circus : circus.default;
  const reporter = reporterOptions(globalConfig);
  const send =
    sendMessageToJest && hasForeignReporter(globalConfig)
      ? caseResults().withJupiterField(sendMessageToJest, listener)
      : sendMessageToJest;
  const isSilent = (config as { silent?: boolean }).silent ?? globalConfig.silent === true;
  const capture =
    reporter && listener.settings.captureOutput
      ? new (output().OutputCapture)(listener, environment.global, isSilent)
      : undefined;
  // Not awaited: this function would then be a frame in the stack traces of plain tests.
  return run(globalConfig, config, environment, runtime, testPath, send)
    .then(
      (result) => {
        addResults(listener, result, capture);
        if (reporter && isWorker() && process.send) spillAttachments(result);
        return result;
      },
      (error: unknown) => {
        habits().adviseOnHabit(error);
        // Jest prints this error too, so it is changed only when a report would hold it.
        if (REPORT_KINDS.some((kind) => listener.settings[kind] ?? reporter?.[kind])) listener.secrets.hideIn(error);
        throw error;
      },
    )
    .finally(() => {
      capture?.stop();
      setActiveRunner(undefined);
      return afterFile(globalConfig);
    });
};

/** Jest may have begun to kill this worker for its memory, and would then run the file again in another. */
export const runFile: TestRunner = (...args) =>
  closeBeforeRestart(args[0])?.then(() => runInCircus(...args)) ?? runInCircus(...args);
