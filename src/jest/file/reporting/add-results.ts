import type { AssertionResult, TestResult } from '@jest/test-result';
import type { JupiterResult, WithNotes, WithResult } from '../../../engine/results/types';
import type { Aliases } from '../../../settings/condition-patterns';
import { withCauses } from '../../../support/errors/causes';
import type { FileListener } from '../listener';
import type { OutputCapture } from './output-capture';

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

/** Adds `jupiter` to a file's result and to those of its tests. */
export function addResults(listener: FileListener, result: TestResult & WithNotes, capture?: OutputCapture): void {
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
  capture?.warnIfBypassed();
  const fixtureTimes = listener.fixtureTimes?.take();
  const [warnings, fullErrors] = [[...listener.warnings], fullErrorsOf(result)];
  const fileError = result.testExecError?.stack
    ? withCauses(result.testExecError.stack, ...listener.fileErrors())
    : undefined;
  const earlierFailures = Object.values(untouched).flatMap(({ failedAttempts = [] }) => failedAttempts);
  const fixtureNames = fixtureTimes?.map(({ name }) => name) ?? [];
  const texts = [
    fileError ?? '',
    ...warnings,
    ...fixtureNames,
    ...earlierFailures,
    ...Object.values(fullErrors).flat(),
  ];
  const secrets = listener.secrets.notesFor(result, texts, () => listener.tests());
  result.jupiter = {
    loaded: true,
    untouched,
    conditions,
    aliases,
    listedLines,
    warnings,
    slips: listener.slips.size > 0 ? [...listener.slips] : undefined,
    fullErrors,
    fileError,
    output: capture?.finish(),
    fixtureTimes,
    ...secrets,
  };
}
