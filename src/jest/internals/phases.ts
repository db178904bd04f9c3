/* Jest tells no reporter what happens before or after the tests, but it marks each phase for profilers. */
import { performance } from 'node:perf_hooks';
import { callSites, fileOfSite } from '../../support/errors/call-sites';

const FAILURES: Readonly<Record<string, string>> = {
  globalSetup: "globalSetup failed, or ended the process. See Jest's output.",
  globalTeardown: "globalTeardown failed, or ended the process. See Jest's output.",
  processResults: "Jest could not hand on its results, to testResultsProcessor or --outputFile. See Jest's output.",
};

/** In band, a test can mock the members of this very object. */
const entriesNamed = performance.getEntriesByName.bind(performance);

function lastTimeOf(mark: string): number {
  return entriesNamed(`jest/${mark}`).at(-1)?.startTime ?? -1;
}

function isUnderWay(phase: string): boolean {
  return lastTimeOf(`${phase}:start`) > lastTimeOf(`${phase}:end`);
}

/** For a process that is exiting: says which phase of the latest run began and never ended. */
export function unfinishedPhase(): string | undefined {
  const runStart = lastTimeOf('getTestPaths:start');
  return Object.entries(FAILURES).find(([phase]) => isUnderWay(phase) && lastTimeOf(`${phase}:start`) > runStart)?.[1];
}

/** Whether Jest has come to the point at which it chooses its exit code. */
export function hasJestFinished(): boolean {
  return lastTimeOf('runCLI:end') > lastTimeOf('runCLI:start');
}

/** Tells one call of `runCLI` from the next, in a program that makes several. */
export function startOfJest(): number {
  return lastTimeOf('runCLI:start');
}

/** Whether Jest has run its files to the end, with whichever reporters it had. */
export function hasRunFiles(): boolean {
  return lastTimeOf('scheduleAndRun:end') > startOfJest();
}

/**
 * Whether Jest's own command is waiting for the calling code, and so will give the exit code. It is not in watch mode, or
 * under another program's `runCLI`. Call it from a sequencer or `onRunStart`: a later call's stack does not reach that far.
 */
export function isUnderJestsCommand(): boolean {
  return callSites().some((site) => /[\\/]jest-cli[\\/]build[\\/]/.test(fileOfSite(site)));
}
