import type { AssertionResult, TestResult } from '@jest/test-result';
import type { FileNotes, JupiterResult, WithNotes, WithResult } from '../engine/results/types';

export function notesOf(file: TestResult): FileNotes | undefined {
  return (file as WithNotes).jupiter;
}

/** Our account of any test, touched or not. */
export function jupiterResultOf(file: TestResult, position: number): JupiterResult {
  const assertion = file.testResults[position] as AssertionResult & WithResult;
  const notes = notesOf(file);
  const known = assertion.jupiter ?? notes?.untouched[position];
  if (known) return known;
  if (assertion.status === 'failed') return { outcome: 'failed', tags: [] };
  // The runner notes every skip, except under `plan`, where a test with no note is one that would run.
  if (assertion.status === 'passed' || notes) return { outcome: 'passed', tags: [] };
  const reason = 'skipped in a file that the jest-jupiter runner did not run';
  return { outcome: 'disabled', tags: [], condition: 'skip', reason };
}

export function titlesOf({ ancestorTitles, title }: AssertionResult): string[] {
  return [...ancestorTitles, title];
}
