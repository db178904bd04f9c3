import { PLAN_VARIABLE } from '../../settings/variables';
import type { ParsedFlags } from './flags';

/** Jest's flags that would write, watch or print, which a script's usual arguments may well include. */
const SWITCH =
  /^(?:-u|--(?:no-)?(?:json|update-?snapshot|watch(?:-?all)?|(?:collect-?)?coverage|ci|silent|collect-?tests))(?:=|$)/i;
const WITH_VALUE =
  /^--(?:reporters|output-?file|test-?runner|global-?setup|global-?teardown|test-?results-?processor)(?:=|$)/i;

/** Turns a run's flags into those of a run that decides everything and does nothing. */
export function asPlan({ variables, rest }: ParsedFlags): ParsedFlags {
  const kept = rest.filter((word, position) => {
    const previous = rest[position - 1] ?? '';
    const isDroppedValue = WITH_VALUE.test(previous) && !previous.includes('=');
    return !SWITCH.test(word) && !WITH_VALUE.test(word) && !isDroppedValue;
  });
  // Short flags can be joined, as in -iu.
  const harmless = kept.map((word) => (/^-[a-z]+$/.test(word) ? word.replaceAll('u', '') : word));
  const ours = [
    `--reporters=${require.resolve('../../entries/plan-reporter')}`,
    // Named here, so that a project without the preset does not run its tests for real.
    `--testRunner=${require.resolve('../../entries/jest-circus-runner')}`,
    ...['--globalSetup=', '--globalTeardown=', '--testResultsProcessor='],
    ...['--ci=true', '--coverage=false', '--silent=true', '--useStderr=true'],
  ];
  return {
    variables: { ...variables, [PLAN_VARIABLE]: rest.includes('--json') ? 'json' : 'text' },
    rest: [...ours, ...harmless],
  };
}
