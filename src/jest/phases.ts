/* Jest tells no reporter what happens before or after the tests, but it marks each phase for profilers. */
import { performance } from 'node:perf_hooks';

const FAILURES: Readonly<Record<string, string>> = {
  globalSetup: "globalSetup failed, or ended the process. See Jest's output.",
  globalTeardown: "globalTeardown failed, or ended the process. See Jest's output.",
  processResults: "Jest could not hand on its results, to testResultsProcessor or --outputFile. See Jest's output.",
};

function lastTimeOf(mark: string): number {
  return performance.getEntriesByName(`jest/${mark}`).at(-1)?.startTime ?? -1;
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
