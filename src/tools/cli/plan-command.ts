import { PLAN_RUNNER_VARIABLE, PLAN_VARIABLE } from '../../settings/variables';
import type { ParsedFlags } from './flags';

/** How many of the words after it a flag takes, by the rules of Jest's parser. */
type Arity = 'switch' | 'one' | 'list';

/** Jest's flags that would write, watch or print, which a script's usual arguments may well include. */
const OVERRIDDEN: readonly (readonly [name: RegExp, arity: Arity])[] = [
  [/^(?:u|json|updatesnapshot|watch(?:all)?|(?:collect)?coverage|ci|silent|collecttests|notify|usestderr)$/, 'switch'],
  [/^(?:outputfile|(?:test)?runner|globalsetup|globalteardown|testresultsprocessor)$/, 'one'],
  [/^reporters$/, 'list'],
];

/** Left where a flag was taken out, or a list before that flag would swallow the words after it. */
const END_OF_LIST = '--ci=true';

function valuesTaken(arity: Arity, flag: string, following: readonly string[]): number {
  const end = following.findIndex((word) => word.startsWith('-'));
  const words = end < 0 ? following : following.slice(0, end);
  if (flag.startsWith('--no-')) return 0;
  if (arity === 'list') return words.length;
  if (flag.includes('=')) return 0;
  return Number(arity === 'one' ? words.length > 0 : /^(?:true|false)$/.test(words[0] ?? ''));
}

/** Short flags can be joined, as in -iu. */
function withUpdateApart(word: string): string[] {
  const [, letters = '', value = ''] = /^-([a-z]+)(=.*)?$/s.exec(word) ?? [];
  if (!letters.includes('u')) return [word];
  return [...letters].map((letter, position) => `-${letter}${position === letters.length - 1 ? value : ''}`);
}

/** Turns a run's flags into those of a run that decides everything and does nothing. */
export function asPlan({ variables, rest }: ParsedFlags): ParsedFlags {
  const end = rest.includes('--') ? rest.indexOf('--') : rest.length;
  const words = rest.slice(0, end).flatMap(withUpdateApart);
  const kept: string[] = [];
  let asJson = false;
  let runner = '';
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = /^--?(?:no-)?([^=]*)/.exec(word)?.[1]?.replaceAll('-', '').toLowerCase() ?? '';
    const arity = OVERRIDDEN.find(([pattern]) => pattern.test(name))?.[1];
    const values = arity ? words.splice(0, valuesTaken(arity, word, words)) : [];
    if (name === 'json') asJson = /^--json(?:=true)?$/.test([word, ...values].join('='));
    if (name === 'runner') runner = values[0] ?? word.replace(/^[^=]*=?/, '');
    kept.push(arity ? END_OF_LIST : word);
  }
  const ours = [
    `--reporters=${require.resolve('../../entries/for-jest/plan-reporter')}`,
    // Named here, so that a project without the preset does not run its tests for real.
    `--testRunner=${require.resolve('../../entries/jest-circus-runner')}`,
    // And so that a runner of another kind, such as a linter that mends files, is not run.
    `--runner=${require.resolve('../../entries/for-jest/project-runners')}`,
    ...['--globalSetup=', '--globalTeardown=', '--testResultsProcessor='],
    ...['--ci=true', '--coverage=false', '--notify=false', '--silent=true', '--useStderr=true'],
  ];
  return {
    variables: {
      ...variables,
      [PLAN_VARIABLE]: asJson ? 'json' : 'text',
      [PLAN_RUNNER_VARIABLE]: runner,
      // This would outrank --testRunner.
      JEST_JASMINE: '0',
    },
    rest: [...ours, ...kept, ...rest.slice(end)],
  };
}
