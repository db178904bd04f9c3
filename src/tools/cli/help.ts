import { SWITCHES } from '../../settings/variables';

type Flag = readonly [setting: keyof typeof SWITCHES, value: string, meaning: string];

const FLAGS_BY_TASK: Readonly<Record<string, readonly Flag[]>> = {
  'Choose what runs': [
    ['tags', ' <expression>', 'Select by tags: "db & !slow", "smoke | api-*"'],
    ['loadEveryFile', '', 'Load files to find their tags, rather than scan them'],
    ['testList', ' <file>', 'Run only the tests that the file names'],
    ['profile', ' <name>', 'Use a named set of settings from the config'],
    ['deactivate', ' <names>', 'Run tests despite these conditions: "disabled,enabledIfEnv:CI"'],
    ['properties', '<key>=<value>', 'Set a property, or simulate a host: -Dos.name=windows'],
  ],
  'Go from red to green': [
    ['rerun', ' <last|reports>', 'Run what still fails here, or what failed in these JSON reports'],
    ['repeat', ' <n>', 'Run each file n times; a test fails if any round does'],
    ['maxFailures', ' <n>', 'Start no test after n have failed'],
  ],
  'Fail for more than failed tests': [
    ['failOnSkip', ' <names>', 'Fail what these skip: "only,enabledIfReachable,assumption"'],
    ['failOnFlaky', '', 'Fail if a test passed only after a retry'],
    ['strict', '', 'Fail on a setting that matches nothing, or a dropped annotation'],
  ],
  'Balance shards': [['timings', ' <file>', 'Cut --shard by these times, and start long files first']],
  'Write reports': [
    ['html', ' <file>', 'A page for people'],
    ['xml', ' <file>', 'JUnit XML, for a CI server'],
    ['json', ' <file>', 'JSON, for merge, audit and --rerun'],
    ['captureOutput', '', "Put each test's console output into them"],
  ],
};

function flagLine([setting, value, meaning]: Flag): string {
  const { flag, variable } = SWITCHES[setting];
  return `  ${(flag + value).padEnd(24)}${variable.padEnd(25)}${meaning}`;
}

function section(task: string): string {
  return [`${task}:`, ...(FLAGS_BY_TASK[task] ?? []).map(flagLine)].join('\n');
}

const RUN = `Usage:
  jest-jupiter [flags] [FILE:LINE] [Jest's arguments]   Run the project's Jest
  jest-jupiter plan                                     Show what would run, and why the rest would not
  jest-jupiter merge                                    Make one run of the JSON reports of shards
  jest-jupiter audit                                    Find the tests that ran in none of the JSON reports

Each command has its own --help. FILE:LINE runs the test or block at that line.
Beside each flag is the variable that does the same under plain jest.

${Object.keys(FLAGS_BY_TASK).map(section).join('\n\n')}

Everything else goes to Jest unchanged; see jest --help.
`;

const PLAN = `Usage: jest-jupiter plan [flags] [FILE:LINE] [Jest's arguments]

Shows what would run, and why the rest would not. It loads the files and reads their sources, but runs no test or hook.

Options:
  --json                  Print the plan as JSON

${section('Choose what runs')}

It takes the other flags of a run too, and exits with 1 if anything would fail.
`;

const MERGE = `Usage: jest-jupiter merge [options] <report or folder>...

Makes one run of the JSON reports that shards have written with --report-json.

Options:
  --xml <file>            Write one JUnit XML report for them all
  --html <file>           Write one HTML report for them all
  --markdown              Print a job summary
  --timings <file>        Write the time of each test file, for the next run's --timings
  --coverage              Write the project's coverage reports, and check its thresholds.
                          Run the shards with --coverage --coverageThreshold={}
  --config <file>         Use this Jest config for --coverage and for the names in the XML

It exits with 1 when the run failed or results are missing, and with 2 when a file cannot be read or written.
`;

const AUDIT = `Usage: jest-jupiter audit [options] <report or folder>...

Finds the tests that ran in none of the JSON reports that jobs have written with --report-json.

Options:
  --allow <names>         Accept tests that only these conditions skipped: "disabled,skip,todo".
                          "deselected" accepts tests that every job filtered out
  --markdown              Print a table of tests by host
  --html <file>           Write one HTML report for them all

It exits with 1 when a test ran nowhere or results are missing, and with 2 when a file cannot be read or written.
`;

/** `command` is the first argument, which may be no command at all. */
export function helpFor(command: string | undefined): string {
  return new Map(Object.entries({ plan: PLAN, merge: MERGE, audit: AUDIT })).get(command ?? '') ?? RUN;
}
