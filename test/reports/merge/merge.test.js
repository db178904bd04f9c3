// The whole of merge, through its command.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pageData } = require('../../helpers/page-data');
const { IMPORTS, Project } = require('../../helpers/project');
const { parseXml } = require('../../helpers/xml');

const MARKUP = '<b>*a*</b> | @b [c](d)';
const FILES = {
  'a.test.js': `${IMPORTS} test('passes', () => {}); test('twin', () => {}); test('twin', [disabled('parked')], () => {});`,
  'b.test.js': `${IMPORTS} test(${JSON.stringify(MARKUP)}, () => { if (process.env.RED) throw new Error('no\\n\`\`\`\\n# heading'); });`,
  'deep/c.test.js': `${IMPORTS} test('flaky', [retry(1)], () => expect(currentTest().attempt).toBe(2));`,
  'deep/d.test.js': `${IMPORTS} test('cases', [valueSource(1, 2)], () => currentTest().attach('a.txt', 'text'));`,
};
const project = new Project('30', FILES, {
  reporters: ['default', ['jest-jupiter/reporter', { classname: 'jenkins' }]],
});
const merge = (...args) => project.command(['merge', ...args]);
const shards = (folder, env) =>
  Promise.all([1, 2, 3].map((n) => project.command([`--shard=${n}/3`, `--report-json=${folder}/${n}.json`], env)));
const edited = (name, fields) => JSON.stringify({ ...JSON.parse(project.read(name)), ...fields });
const casesIn = (name) => project.read(name).replace(/ (?:time|timestamp)="[^"]*"/g, '');

beforeAll(async () => {
  await shards('red', { RED: '1' });
  await shards('green');
});

test('skipped and flaky tests do not fail it', async () => {
  expect(await merge('green', '--no-color')).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(
      /^Flaky:\n {2}deep\/c.test.js {2}flaky: passed on attempt 2\n\nTests: 1 skipped, 6 passed, 7 total, in 4 files and 3 reports.\nThe shards took from .*\nThe run passed.\n$/,
    ),
  });
});

describe('of a red run', () => {
  let result;
  beforeAll(async () => {
    await project.command(['--xml=whole.xml', '-i'], { RED: '1' });
    result = await merge('red', '--xml=out/r.xml', '--html=out/r.html', '--markdown', '--timings=red/t.json');
  });

  test('the XML is that of one run, with the names that the config asks for', () => {
    expect([result.code, casesIn('out/r.xml')]).toEqual([1, casesIn('whole.xml')]);
    expect(parseXml(project.read('out/r.xml')).all('testcase').at(-1).attributes.classname).toBe('deep.d_test_js');
  });

  test('the page has every test, and a timeline for each shard', () => {
    const { headline, tests, timelines, hosts } = pageData(project.read('out/r.html'));
    expect([headline, tests.length, timelines.length, hosts.length]).toEqual(['1 test failed.', 7, 3, 1]);
  });

  test("users' text stays text in the job summary", () => {
    expect(result.stdout).toMatch(/^## The run failed\.\n\nTests: 1 failed, 1 skipped, 5 passed, 7 total/);
    expect(result.stdout).toContain(
      '**b.test.js  &lt;b&gt;\\*a\\*&lt;/b&gt; \\| \\@b \\[c\\](d)**\n\n````text\nError: no\n```\n# heading\n',
    );
    expect(result.stdout).not.toContain('jest-circus');
    expect(result.stdout).toContain('### Flaky\n\n- deep/c.test.js  flaky: passed on attempt 2');
  });

  test('the timings have each file, and may stay among the reports', async () => {
    expect(Object.keys(JSON.parse(project.read('red/t.json')).files)).toEqual(Object.keys(FILES));
    expect(await merge('red')).toMatchObject({ code: 1, stderr: '' });
  });

  test('audit passes, but says so, and points to merge', async () => {
    expect(await project.command(['audit', 'red', '--allow=disabled'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1 test failed, which an audit does not judge: "jest-jupiter merge" does.'),
    });
  });
});

test('a missing shard is named, and fails the XML and the page too', async () => {
  const { code, stdout } = await merge('green/1.json', 'green/3.json', '--xml=gap.xml', '--html=gap.html');
  expect([code, stdout]).toEqual([1, expect.stringContaining('The report of shard 2 of 3 is missing')]);
  expect(parseXml(project.read('gap.xml')).all('error')[0].text).toContain('shard 2 of 3 is missing');
  expect(pageData(project.read('gap.html'))).toMatchObject({
    fails: true,
    headline: expect.stringContaining('results are missing'),
  });
});

test('a file that is all of the longest shard is named', async () => {
  const reports = [1, 2, 3].map((n) => JSON.parse(project.read(`green/${n}.json`)));
  const withLong = (folder, count) => {
    const long = reports.find(({ files }) => files.length === count);
    const files = long.files.map((file) => ({ ...file, path: `*${file.path}`, duration: 3_600_000 }));
    const texts = reports.map((each) => JSON.stringify(each === long ? { ...long, files } : each));
    project.write(Object.fromEntries(texts.map((text, n) => [`${folder}/${n}.json`, text])));
    return merge(folder, '--markdown');
  };
  const [alone, shared] = await Promise.all([withLong('alone', 1), withLong('shared', 2)]);
  expect(alone.stdout).toMatch(/The longest has only \\\*\S+\.test\.js, and a file stays in one shard/);
  expect(shared.stdout).toMatch(/The shards took from [^\n]*\d[^\nT]*\n/);
});

test('the same report counts once, under any name', async () => {
  project.write({ 'copy.json': project.read('green/1.json') });
  const { code, stdout } = await merge('green', 'green/1.json', 'copy.json');
  expect([code, stdout]).toEqual([0, expect.stringContaining('7 total, in 4 files and 3 reports')]);
  expect(stdout).not.toContain('left out');
});

test('of two reports of one shard, the later counts', async () => {
  const { code, stdout } = await merge('green', 'red');
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/red.2\.json is left out, since green.2\.json is a later report of shard 2/),
  ]);
});

test('a shard that was killed fails it, until it has been run again', async () => {
  const killed = new Project('30', {
    'a.test.js': `test('t', () => process.env.KILL && process.kill(process.pid, 'SIGKILL'));`,
  });
  const codes = [];
  for (const [name, env] of [['first', { KILL: '1' }], ['second']]) {
    await killed.command(['--shard=1/1', `--report-json=reports/${name}.json`], env);
    codes.push((await killed.command(['merge', 'reports'])).code);
  }
  expect(codes).toEqual([1, 0]);
});

test('nor does another job take its place', async () => {
  const jobs = new Project('30', {
    'a.test.js': `test('t', () => process.kill(process.pid, 'SIGKILL'));`,
    'b.test.js': `test('t', () => {});`,
  });
  for (const name of ['a', 'b'])
    await jobs.command([`${name}.test`, '--shard=1/1', `--report-json=reports/${name}.json`]);
  expect(await jobs.command(['merge', 'reports'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('a.json is from a run that stopped early'),
  });
});

test('two whole sets of the same files fail it', async () => {
  await project.command(['--shard=1/1', '--report-json=alone.json']);
  expect(await merge('green', 'alone.json')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('are of the same files, cut differently'),
  });
});

test.each([
  [
    { failures: ['The run fails under strict:', '  a slip'], success: false },
    'odd.json: The run fails under strict:\n  a slip',
  ],
  [{ success: false }, 'odd.json is of a run that failed.'],
  [{ complete: false, success: false }, 'odd.json is from a run that stopped early'],
])('a run that failed apart from its tests fails it: %j', async (fields, text) => {
  project.write({ 'odd.json': edited('green/1.json', fields) });
  expect(await merge('odd.json', 'green/2.json', 'green/3.json')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(text),
  });
});

test('reports of both released versions merge', async () => {
  const released = ['report-v1.json', 'report-v1-added-fields.json'].map((name) => join(__dirname, '../../data', name));
  const count = released.flatMap((path) =>
    JSON.parse(readFileSync(path, 'utf8')).files.flatMap(({ tests }) => tests),
  ).length;
  const { code, stdout } = await merge(...released, '--xml=old.xml', '--html=old.html', '--timings=old.json');
  expect([code, stdout]).toEqual([1, expect.stringContaining(`${count} total`)]);
  expect(parseXml(project.read('old.xml')).all('testcase').length).toBeGreaterThanOrEqual(count);
  expect(Object.keys(JSON.parse(project.read('old.json')).files)).toContain('cart.test.js');
});

describe('bad input exits with 2, and loses nothing', () => {
  const NEWER = '{"format":"jest-jupiter-timings","version":2}';

  test.each([
    ['--xml=a.test.js', 'it is not a JUnit XML report, and would be lost'],
    ['--html=a.test.js', 'it is not a jest-jupiter HTML report, and would be lost'],
    ['--timings=green/1.json', 'it is not a timings file, and would be lost'],
    ['--timings=newer.json', 'its format version 2 is newer'],
    ['--timings=', '--timings needs the path of a file'],
    ['--allow=x', "Unknown option '--allow'. It takes --xml <file>"],
    ['package.json', 'cannot merge package.json: it is not a jest-jupiter report'],
    ['--config=none.js', 'merge cannot read the Jest config'],
  ])('%s', async (argument, message) => {
    project.write({ 'newer.json': NEWER });
    const before = project.read('green/1.json');
    expect(await merge('green', argument)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(['a.test.js', 'green/1.json', 'newer.json'].map((name) => project.read(name))).toEqual([
      FILES['a.test.js'],
      before,
      NEWER,
    ]);
  });

  test('and leaves no green report of an earlier merge', async () => {
    await merge('green', '--xml=stale.xml');
    const { stdout } = await merge('none.json', '--xml=stale.xml', '--timings=unwritten.json', '--markdown');
    expect(stdout).toMatch(/^## The reports could not be merged[^]*none.json/);
    expect(parseXml(project.read('stale.xml')).all('error')[0].text).toContain('cannot merge none.json');
    expect(existsSync(project.path('unwritten.json'))).toBe(false);
  });
});

test('./merge runs the test files that match the word', async () => {
  const { code, stderr } = await new Project('30', { 'merge.test.js': `test('t', () => {});` }).command(['./merge']);
  expect([code, stderr]).toEqual([0, expect.stringContaining('1 passed')]);
});
