/*
 * An editor matches results to the tests that it has found in the source, by name. No case has the name of its test, so
 * in an editor's run each such test gets one more result, which sums its cases up.
 */
import type { AssertionResult, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { WithNotes } from '../engine/results/types';
import { reporterOptions } from './our-reporter';

/** The reporters that VS Code's Jest extension and vscode-jest-runner name on Jest's command line. */
const OF_EDITOR = /vscode-jest[^\\/]*[\\/](?:out[\\/]reporter\.js|jest-reporter\.c?js)$/;
const MOST_FAILURES = 10;

/** Our own reports must not count a case twice, so a run that has our reporter is left as it is. */
export function isEditorsRun(globalConfig: Config.GlobalConfig): boolean {
  return !!globalConfig.reporters?.some(([path]) => OF_EDITOR.test(path)) && !reporterOptions(globalConfig);
}

function sumOf(titles: readonly string[], cases: readonly AssertionResult[]): AssertionResult {
  const failed = cases.filter(({ status }) => status === 'failed');
  const { status, location } =
    failed[0] ?? cases.find((each) => each.status === 'passed') ?? (cases[0] as AssertionResult);
  return {
    ancestorTitles: titles.slice(0, -1),
    title: titles.at(-1) as string,
    fullName: titles.join(' '),
    status,
    location,
    duration: cases.reduce((sum, { duration }) => sum + (duration ?? 0), 0),
    failureDetails: [],
    failureMessages: failed.slice(0, MOST_FAILURES).map((each) => [each.fullName, ...each.failureMessages].join('\n')),
    numPassingAsserts: 0,
  };
}

/** Each goes before its first case, since an editor takes the first result that fits. Jest's totals stay as they are. */
export function addSumsForEditor(result: TestResult & WithNotes): void {
  const names = result.jupiter?.writtenNames;
  if (!names) return;
  const groups = new Map<string, AssertionResult[]>();
  const groupAt = result.testResults.map((each, position) => {
    const key = names[position] && JSON.stringify(names[position]);
    if (key && !groups.has(key)) groups.set(key, []);
    const group = key ? groups.get(key) : undefined;
    group?.push(each);
    return group;
  });
  result.testResults = result.testResults.flatMap((each, position) => {
    const [group, name] = [groupAt[position], names[position]];
    return name && group?.[0] === each ? [sumOf(name.titles, group), each] : each;
  });
}
