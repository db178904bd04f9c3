import type { AssertionResult, TestResult } from '@jest/test-result';
import type { JupiterResult, WithNotes, WithResult } from '../../../engine/results/types';
import type { Aliases } from '../../../settings/condition-patterns';
import { withCauses } from '../../../support/errors/causes';
import { lazy } from '../../../support/loading/lazy';
import { thrownValueOf } from '../../internals/circus/errors';
import type { CircusTest } from '../../internals/circus/shapes';
import { brokenAssumption } from '../../internals/running-jest';
import type { JestFile } from '../jest-file';
import type { OutputCapture } from './output-capture';

const fixtureEnv = lazy((): typeof import('../fixture-env') => require('../fixture-env'));

/** Read before any test can change it. In band, Jest has set it too. */
const WORKER_ID = Number(process.env['JEST_WORKER_ID']) || 1;

/** Jest 30.5 gives a timeout, or a thrown value, twice: with its own frames, and as a cause with those of the test. */
function withoutEcho(message: string): string {
  const [, head, cause] = /^(Error: thrown: [^]*?)\n {4}at [^]*?\n\n\[cause\]: ([^]*)$/.exec(message) ?? [];
  return head && cause?.startsWith(head) ? cause : message;
}

/** Older Jest prints an error's cause but leaves it out of `failureMessages`. */
function fullErrorsOf({ testResults }: TestResult): Record<number, string[]> {
  const fullErrors: Record<number, string[]> = {};
  for (const [position, { failureMessages, failureDetails }] of testResults.entries()) {
    const full = failureMessages.map((message, index) => withoutEcho(withCauses(message, failureDetails[index])));
    if (full.some((message, index) => message !== failureMessages[index])) fullErrors[position] = full;
  }
  return fullErrors;
}

/** A file whose tests all passed, and whose only annotations are its own tags, has needed nothing else from us. */
function addFileTags({ run, tags }: JestFile, { testResults }: TestResult): void {
  if (run || tags.length === 0) return;
  for (const assertion of testResults as (AssertionResult & WithResult)[]) {
    if (assertion.status === 'passed') assertion.jupiter = { outcome: 'passed', tags: [...tags] };
  }
}

/** Adds `jupiter` to a file's result and to those of its tests. */
export function addResults(file: JestFile, result: TestResult & WithNotes, capture?: OutputCapture): void {
  const {
    tests = [],
    conditions = [],
    listedLines = [],
    namesakes,
    isParallel,
    listed,
    writtenNames,
  } = file.run?.outcome ?? {};
  // Reasons go to results by position.
  const isAtItsPlace = ({ name }: CircusTest, position: number): boolean =>
    result.testResults[position]?.title === name;
  if (tests.length > 0 && !file.tests.every(isAtItsPlace))
    throw brokenAssumption('results are not in the order of the tests');
  const untouched: Record<number, JupiterResult> = {};
  const aliases: Record<number, Aliases> = {};
  for (const [position, test] of tests.entries()) {
    if (test?.aliases?.broughtBy ?? test?.aliases?.subjects) aliases[position] = test.aliases;
    const assertion: (AssertionResult & WithResult) | undefined = result.testResults[position];
    if (test?.usesJupiter && assertion) assertion.jupiter = test.result;
    else if (test) untouched[position] = test.result;
  }
  addFileTags(file, result);
  const hasKeys = file.settings.fixtureEnv.some(({ tags }) => tags);
  if (hasKeys) fixtureEnv().warnOfTagsOnTests(file, result.testResults);
  capture?.warnIfBypassed();
  const fixtureTimes = file.fixtureTimes.take();
  const [warnings, fullErrors] = [[...file.warnings], fullErrorsOf(result)];
  const fileError = result.testExecError?.stack
    ? withCauses(result.testExecError.stack, ...file.circus.state.unhandledErrors.map(thrownValueOf))
    : undefined;
  const earlierFailures = Object.values(untouched).flatMap(({ failedAttempts = [] }) => failedAttempts);
  const fixtureNames = fixtureTimes.map(({ name }) => name);
  const texts = [
    fileError ?? '',
    ...warnings,
    ...fixtureNames,
    ...file.waits.waits.map(({ name = '' }) => name),
    ...file.waits.heldLocks.map(({ name }) => name),
    ...earlierFailures,
    ...Object.values(fullErrors).flat(),
  ];
  const secrets = file.secrets.notesFor(result, texts, () => file.tests);
  result.jupiter = {
    loaded: true,
    untouched,
    conditions,
    aliases,
    listedLines,
    namesakes,
    fixtureEnvKeys: hasKeys ? file.fixtureEnvKeys : undefined,
    warnings,
    slips: file.slips.size > 0 ? [...file.slips] : undefined,
    fullErrors,
    fileError,
    output: capture?.finish(),
    fixtureTimes: fixtureTimes.length > 0 ? fixtureTimes : undefined,
    isParallel,
    listed,
    writtenNames,
    inWorker: { worker: WORKER_ID, waits: file.waits.waits, locks: file.waits.heldLocks },
    ...secrets,
  };
}
