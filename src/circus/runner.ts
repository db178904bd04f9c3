import type { JestEnvironment } from '@jest/environment';
import type { AssertionResult, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { setActiveEngine } from '../file/engine';
import { secretsIn } from '../results/secrets';
import type { FileNotes, JupiterResult, WithNotes, WithResult } from '../results/types';
import { matchTags } from '../tags/match';
import { type SendMessage, withoutIdleMessages } from './idle-work';
import { install } from './install';
import { runningJest } from './locate';
import type { Session } from './session';

interface Runtime {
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

const NO_NOTES: FileNotes = { loaded: true, untouched: {}, conditions: [], listedLines: [], warnings: [], secrets: [] };

/** Jest wants at least one test from each file, so one stands in for those that were never declared. */
function notLoaded(config: Config.ProjectConfig, tags: readonly string[], filter: string): TestResult {
  const results = runningJest(config.rootDir).fromCircus('@jest/test-result') as typeof import('@jest/test-result');
  const title = '(file not loaded)';
  const standIn: AssertionResult & WithResult = {
    ancestorTitles: [],
    title,
    fullName: title,
    status: 'pending',
    duration: null,
    failureDetails: [],
    failureMessages: [],
    numPassingAsserts: 0,
    jupiter: { outcome: 'deselected', reason: `the file's @tags do not match "${filter}"`, tags },
  };
  const notes: WithNotes = { jupiter: { ...NO_NOTES, loaded: false } };
  return { ...results.createEmptyTestResult(), numPendingTests: 1, testResults: [standIn], ...notes };
}

/** The reporter redacts reports, but cannot see what `setupFiles` put into the sandbox's environment. */
function leakedSecrets(session: Session, result: TestResult): string[] {
  if (!(session.settings.xml ?? session.settings.json)) return [];
  const known = new Set(secretsIn(process.env));
  const unknown = secretsIn(session.env()).filter((secret) => !known.has(secret));
  if (unknown.length === 0) return [];
  const texts = result.testResults.flatMap(({ fullName, failureMessages, jupiter }: AssertionResult & WithResult) => [
    JSON.stringify([fullName, failureMessages, jupiter]),
    ...(jupiter?.attachments ?? []).map(({ base64 }) => atob(base64)),
  ]);
  texts.push(result.failureMessage ?? '');
  const forms = (secret: string): string[] => secret.split(/\r?\n/).map((line) => JSON.stringify(line).slice(1, -1));
  return unknown.filter((secret) =>
    [secret, ...forms(secret)].some((form) => texts.some((text) => text.includes(form))),
  );
}

function withResults(session: Session, result: TestResult & WithNotes): TestResult {
  const { tests = [], conditions = [], listedLines = [] } = session.outcome ?? {};
  const untouched: Record<number, JupiterResult> = {};
  for (const [position, test] of tests.entries()) {
    const assertion: (AssertionResult & WithResult) | undefined = result.testResults[position];
    if (test?.touched && assertion) assertion.jupiter = test.result;
    else if (test) untouched[position] = test.result;
  }
  const secrets = leakedSecrets(session, result);
  const notes = { untouched, conditions, listedLines, warnings: [...session.warnings], secrets };
  const hasNotes = Object.values(notes).some((note) => Object.keys(note).length > 0);
  result.jupiter = hasNotes ? { ...NO_NOTES, ...notes } : NO_NOTES;
  return result;
}

/** Runs a file in the project's own circus, with our handler installed, and adds `jupiter` to its results. */
export const runFile: TestRunner = (globalConfig, config, environment, runtime, testPath, sendMessageToJest) => {
  const installation = install(environment, globalConfig, config, testPath);
  const { session } = installation;
  installation.hasRunner = true;
  const filter = session.settings.tags;
  if (filter && matchTags(filter.expression, session.tags, 'any') === false)
    return Promise.resolve(notLoaded(config, session.tags, filter.source));
  if (config.automock) {
    const entry = require.resolve('../entries/main');
    runtime.setMock(testPath, entry, () => runtime.requireActual(testPath, entry));
  }

  const circus = runningJest(config.rootDir).fromCircus('jest-circus/runner') as TestRunner | { default: TestRunner };
  const run = typeof circus === 'function' ? circus : circus.default;
  // Not awaited: this function would then be a frame in the stack traces of plain tests.
  return run(
    globalConfig,
    config,
    environment,
    runtime,
    testPath,
    withoutIdleMessages(sendMessageToJest, globalConfig, config),
  )
    .then((result) => withResults(session, result))
    .finally(() => setActiveEngine(undefined));
};
