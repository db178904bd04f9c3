// What audit says of results that are in no report.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Project } = require('../../helpers/project');

const head = `const { disabled, tag, test } = require('jest-jupiter');`;
const project = new Project('30', {
  'a.test.js': `${head} test('fast', [tag('fast')], () => {}); test('slow', [tag('slow')], () => {});`,
  'b.test.js': `${head} test('nightly', [tag('nightly')], () => {}); test('parked', [tag('nightly'), disabled()], () => {});`,
  'released.json': readFileSync(join(__dirname, '../../data/report-v1.json')),
});
const RUNS = {
  fast: ['--tags=fast', '--xml=fast.xml'],
  slow: ['--tags=slow'],
  nightly: ['--tags=nightly'],
  named: ['-t', 'fast'],
  path: ['a.test'],
  one: ['--shard=1/2'],
  'one-again': ['--shard=1/2'],
  two: ['--shard=2/2'],
  'two-on-aix': ['--shard=2/2', '-Dos.name=aix'],
  'two-filtered': ['--shard=2/2', '--tags=!slow'],
};
const audit = (names, allow = 'disabled') =>
  project.command(['audit', ...names.map((name) => `${name}.json`), '--allow', allow]);
const listed = ({ stdout }) => stdout.match(/^\w\.test\.js.*/gm);

beforeAll(async () => {
  for (const [name, args] of Object.entries(RUNS)) await project.command([...args, '-i', `--report-json=${name}.json`]);
});

describe('what every job filtered out', () => {
  test('fails the audit, which names the test, the file and the flag', async () => {
    const result = await audit(['fast']);
    expect([result.code, listed(result)]).toEqual([1, ['a.test.js  slow', 'b.test.js']]);
    expect(result.stdout).toContain(
      'Every job filtered out 2 of them. Add a job that does not, or excuse that with --allow deselected.',
    );
  });

  test('includes what -t left out', async () => {
    expect(listed(await audit(['named', 'nightly']))).toEqual(['a.test.js  slow']);
  });

  test('is excused by --allow deselected', async () => {
    expect((await audit(['fast'], 'deselected')).code).toBe(0);
  });

  test('is nothing when the jobs cover each other', async () => {
    expect((await audit(['fast', 'slow', 'nightly'])).code).toBe(0);
  });

  test('does not include a test that some job selected and skipped', async () => {
    expect(listed(await audit(['fast', 'nightly'], 'deselected'))).toEqual(['b.test.js:1  parked']);
  });

  test("is in neither the XML nor the JSON report's files", () => {
    const { files } = JSON.parse(project.read('fast.json'));
    expect(files.flatMap(({ tests }) => tests.map(({ titles }) => titles))).toEqual([['fast']]);
    expect(project.read('fast.xml').match(/<testcase /g)).toHaveLength(1);
  });
});

describe('shards', () => {
  test('pass when all are there', async () => {
    expect((await audit(['one', 'two'])).code).toBe(0);
  });

  test.each([[['one']], [['one', 'one']], [['one', 'two-on-aix']], [['one', 'two-filtered']]])(
    '%j lacks shard 2',
    async (names) => {
      const { code, stdout } = await audit(names, '*');
      expect([code, stdout]).toEqual([
        1,
        expect.stringContaining('The report of shard 2 of 2 is missing beside one.json'),
      ]);
      expect(stdout).not.toContain('ran somewhere');
    },
  );

  test('get a warning when one is there twice', async () => {
    expect((await audit(['one', 'one-again', 'two'])).stdout).toContain('some shards have more reports than others');
  });

  test('that are missing are named in --markdown too', async () => {
    expect((await project.command(['audit', '--markdown', 'two.json'])).stdout).toContain('shard 1 of 2 is missing');
  });

  test('must be within their count', async () => {
    project.write({ 'damaged.json': project.read('one.json').replace('"index":1', '"index":3') });
    expect((await audit(['damaged'])).stderr).toContain('it is damaged');
  });
});

test('a report of the released version opens, with a warning', async () => {
  const { code, stdout } = await audit(['released'], '*');
  expect([code, stdout]).toEqual([0, expect.stringContaining('cannot show a missing shard or a deselected test')]);
});

test('runs of some files alone get a warning', async () => {
  const [alone, withOthers] = [await audit(['path']), await audit(['path', 'nightly'])];
  expect([alone, withOthers].map(({ stdout }) => stdout.includes('other files are not audited'))).toEqual([
    true,
    false,
  ]);
});

test('a run is complete when its own runner leaves files out', async () => {
  project.write({
    'runner.js': `module.exports = class extends require('jest-runner').default {
      runTests(tests, ...rest) { return super.runTests(tests.slice(0, 1), ...rest); }
    };`,
  });
  await project.command(['--runner=./runner.js', '--report-json=own.json']);
  expect(JSON.parse(project.read('own.json'))).toMatchObject({ complete: true, someFilesOnly: true });
});

test("one package's test does not stand in for another's of the same name", async () => {
  const monorepo = new Project(
    '30',
    {
      'a/package.json': '{"name":"a"}',
      'a/index.test.js': `test('connects', () => {});`,
      'b/package.json': '{"name":"b"}',
      'b/index.test.js': `test.skip('connects', () => {});`,
    },
    { setupFiles: [] },
  );
  for (const name of ['a', 'b']) await monorepo.command([`--rootDir=${name}`, `--report-json=reports/${name}.json`]);
  expect((await monorepo.command(['audit', 'reports'])).stdout).toContain('[b] index.test.js:1  connects');
});

test.each([
  ['--testPathIgnorePatterns', 'b.test'],
  ['--testMatch=**/a.test.js'],
  ['--test-regex', 'a.test'],
  ['--modulePathIgnorePatterns=b.test'],
])('a run under %s is said to be of only some files', async (...flag) => {
  await project.command(['--report-json=narrow.json', ...flag]);
  expect((await project.command(['audit', 'narrow.json'])).stdout).toContain('Every run was of only some files');
});
