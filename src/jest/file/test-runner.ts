import type { JestEnvironment } from '@jest/environment';
import type { AssertionResult, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { setActiveRunner } from '../../api/test-file/runner';
import type { JupiterResult, WithNotes, WithResult } from '../../engine/results/types';
import type { Aliases } from '../../settings/condition-patterns';
import { matchTags } from '../../settings/tags/match';
import { withCauses } from '../../support/errors/causes';
import { unmocked } from '../../support/loading/unmocked';
import { notLoadedResult, notMatchingFileTags } from '../not-loaded';
import { reporterOptions } from '../our-reporter';
import { runningJest } from '../running-jest';
import { spillAttachments } from '../spilled-attachments';
import { type InternalModules, mergeFirstAddedHandlers } from './circus/shared-turn';
import { install } from './install';
import type { FileListener } from './listener';
import type { TransformingRuntime } from './real-environment';
import { isWorker } from './run-cache';
import { closeBeforeRestart } from './sharing/run-owner';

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
  sendMessageToJest?: (name: string, args: unknown) => unknown,
) => Promise<TestResult>;

const ENTRY = require.resolve('../../entries/main');

/** Older Jest prints an error's cause but leaves it out of `failureMessages`. */
function fullErrorsOf({ testResults }: TestResult): Record<number, string[]> {
  const fullErrors: Record<number, string[]> = {};
  for (const [position, { failureMessages, failureDetails }] of testResults.entries()) {
    const full = failureMessages.map((message, index) => withCauses(message, failureDetails[index]));
    if (full.some((message, index) => message !== failureMessages[index])) fullErrors[position] = full;
  }
  return fullErrors;
}

/** A file whose tests all passed, and whose only annotations are its own tags, has needed nothing else from us. */
function addFileTags({ outcome, tags }: FileListener, { testResults }: TestResult): void {
  if (outcome || tags.length === 0) return;
  for (const assertion of testResults as (AssertionResult & WithResult)[]) {
    if (assertion.status === 'passed') assertion.jupiter = { outcome: 'passed', tags: [...tags] };
  }
}

function addResults(listener: FileListener, result: TestResult & WithNotes): void {
  const { tests = [], conditions = [], listedLines = [] } = listener.outcome ?? {};
  const untouched: Record<number, JupiterResult> = {};
  const aliases: Record<number, Aliases> = {};
  for (const [position, test] of tests.entries()) {
    if (test?.aliases?.broughtBy ?? test?.aliases?.subjects) aliases[position] = test.aliases;
    const assertion: (AssertionResult & WithResult) | undefined = result.testResults[position];
    if (test?.usesJupiter && assertion) assertion.jupiter = test.result;
    else if (test) untouched[position] = test.result;
  }
  addFileTags(listener, result);
  const [warnings, fullErrors] = [[...listener.warnings], fullErrorsOf(result)];
  const fileError = result.testExecError?.stack
    ? withCauses(result.testExecError.stack, ...listener.fileErrors())
    : undefined;
  const earlierFailures = Object.values(untouched).flatMap(({ failedAttempts = [] }) => failedAttempts);
  const texts = [fileError ?? '', ...warnings, ...earlierFailures, ...Object.values(fullErrors).flat()];
  const secrets = listener.secrets.notesFor(result, texts, () => listener.tests());
  result.jupiter = {
    loaded: true,
    untouched,
    conditions,
    aliases,
    listedLines,
    warnings,
    fullErrors,
    fileError,
    ...secrets,
  };
}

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
  if (config.automock) runtime.setMock(testPath, ENTRY, () => runtime.requireActual(testPath, ENTRY));

  const { fromCircus, privateStatePath } = runningJest(config.rootDir);
  if (privateStatePath && installation.isOnlyHandler()) mergeFirstAddedHandlers(runtime, privateStatePath);
  const circus = unmocked(() => fromCircus('jest-circus/runner') as TestRunner | { default: TestRunner });
  const run = typeof circus === 'function' ? circus : circus.default;
  const reporter = reporterOptions(globalConfig);
  // Not awaited: this function would then be a frame in the stack traces of plain tests.
  return run(globalConfig, config, environment, runtime, testPath, sendMessageToJest)
    .then(
      (result) => {
        addResults(listener, result);
        if (reporter && isWorker() && process.send) spillAttachments(result);
        return result;
      },
      (error: unknown) => {
        // Jest prints this error too, so it is changed only when a report would hold it.
        const { xml, json } = listener.settings;
        if (xml ?? json ?? reporter?.['xml'] ?? reporter?.['json']) listener.secrets.hideIn(error);
        throw error;
      },
    )
    .finally(() => {
      setActiveRunner(undefined);
      return closeBeforeRestart(globalConfig);
    });
};

/** Jest may have begun to kill this worker for its memory, and would then run the file again in another. */
export const runFile: TestRunner = (...args) =>
  closeBeforeRestart(args[0])?.then(() => runInCircus(...args)) ?? runInCircus(...args);
