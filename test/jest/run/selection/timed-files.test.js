const fc = require('fast-check');
const { join } = require('node:path');
const { SAVED_AS } = require('../../../helpers/files');
const { Project, VERSIONS } = require('../../../helpers/project');
const { wrapped } = require('../../../helpers/report-projects');

const timings = (files, more) =>
  JSON.stringify({ format: 'jest-jupiter-timings', version: 1, files, ...more }, null, 2);
const suites = (names) =>
  Object.fromEntries(names.map((name) => [`${name}.test.js`, `test('t', () => trace('${name}'));`]));
const TIMES = {
  'a.test.js': 10,
  'b.test.js': 900,
  'c.test.js': 500,
  'd.test.js': { filtered: 400 },
  'gone.test.js': 1e6,
};

async function listed(project, ...args) {
  const { stdout } = await project.command(['--listTests', ...args]);
  return (stdout.match(/\w(?=\.test\.js)/g) ?? []).join('');
}

test('each file is in exactly one shard, for any timings, filter and count, and in whatever order it is found', async () => {
  const project = new Project('30', {});
  const { CheckingSequencer } = require('../../../../build/jest/run/sequencer');
  const { RUNNER } = require('../../../../build/jest/config/presets');
  const aFile = fc.record({ time: fc.option(fc.nat(5000), { nil: undefined }), tag: fc.constantFrom('a', 'b', 'c') });
  const filter = fc.constantFrom('', '!a', '!a & !b', '!a & !b & !c');
  const run = fc.tuple(fc.array(aFile, { maxLength: 12 }), filter, fc.integer({ min: 1, max: 15 }));
  const property = fc.asyncProperty(run, async ([files, tags, shardCount]) => {
    const names = files.map((_, n) => `${n}.test.js`);
    project.write(Object.fromEntries(files.map(({ tag }, n) => [names[n], `/** @tags ${tag} */`])));
    project.write({ 't.json': timings(Object.fromEntries(files.map(({ time }, n) => [names[n], time]))) });
    const { folder: rootDir } = project;
    const context = {
      config: { rootDir, testRunner: RUNNER, testEnvironmentOptions: { jupiter: { tags, timings: 't.json' } } },
    };
    const shards = [];
    for (let shardIndex = 1; shardIndex <= shardCount; shardIndex += 1) {
      const found = (shardIndex % 2 ? names : names.toReversed()).map((name) => ({
        context,
        path: join(rootDir, name),
      }));
      shards.push(
        await new CheckingSequencer({ contexts: [context], globalConfig: { rootDir } }).shard(found, {
          shardIndex,
          shardCount,
        }),
      );
    }
    expect(
      shards
        .flat()
        .map(({ path }) => path)
        .sort(),
    ).toEqual(names.map((name) => join(rootDir, name)).sort());
    expect(shards.filter(({ length }) => length > 0)).toHaveLength(Math.min(shardCount, files.length));
  });
  await fc.assert(property, { seed: 25, numRuns: 150 });
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('shards are cut by time, in projects too, with paths from the root of the run', async () => {
    const projects = `{ projects: [{ displayName: 'x', rootDir: 'one' }, { rootDir: 'two' }] }`;
    const times = { '[x] one/a.test.js': 10, '[x] one/b.test.js': 900, 'two/c.test.js': 500, 'two/d.test.js': 400 };
    const files = {
      ...suites(['one/a', 'one/b', 'two/c', 'two/d']),
      ...wrapped(projects, `{ timings: 't.json' }`),
      't.json': timings(times),
    };
    const project = new Project(version, files);
    expect(await Promise.all([1, 2].map((n) => listed(project, `--shard=${n}/2`)))).toEqual(['ba', 'cd']);
  });
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  const project = new Project(version, suites([...'abcd']));

  test('long files start first', async () => {
    project.write({ 't.json': timings(TIMES) });
    expect((await project.jest([], { JUPITER_TIMINGS: 't.json' })).events).toEqual([...'bcda']);
  });

  test("a file that does not exist yet gets a notice, and Jest's own shards", async () => {
    const { stdout, stderr, code } = await project.command(['--listTests', '--shard=1/2', '--timings=none.json']);
    expect([code, stdout]).toEqual([0, (await project.command(['--listTests', '--shard=1/2'])).stdout]);
    expect(stderr).toContain('there are no timings in none.json yet');
  });

  test('a damaged file stops the run, and leaves no earlier green report', async () => {
    await project.command(['--report-json=r.json']);
    project.write({ 'bad.json': timings(TIMES).slice(0, 70), 'trace.log': '' });
    const { code, stderr } = await project.command(['--shard=1/2', '--timings=bad.json', '--report-json=r.json']);
    expect([code, project.read('trace.log'), JSON.parse(project.read('r.json')).success]).toEqual([1, '', false]);
    expect(stderr).toMatch(/cannot use the timings in .*bad\.json: it is truncated/);
  });

  test('shards that read different timings do not merge', async () => {
    project.write({ 't1.json': timings(TIMES), 't2.json': timings({ ...TIMES, 'a.test.js': 2000 }) });
    for (const n of [1, 2])
      await project.command([`--shard=${n}/2`, `--timings=t${n}.json`, `--report-json=reports/${n}.json`]);
    for (const command of ['merge', 'audit'])
      expect(await project.command([command, 'reports'])).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(/1\.json and .*2\.json were cut differently/),
      });
  });

  test('under another sequencer, the summary says that timings do nothing', async () => {
    project.write({
      't.json': timings(TIMES),
      'order.js': `module.exports = class { sort(tests) { return tests; } cacheResults() {} };`,
    });
    const { stderr } = await project.command(['--timings=t.json', '--testSequencer=./order.js']);
    expect(stderr).toContain('timings does nothing without our testSequencer');
  });
});

describe('reading the file', () => {
  const { readTimings } = require('../../../../build/reports/timings');
  const project = new Project('30', {});
  const read = (content) => (project.write({ 't.json': content }), readTimings(project.path('t.json')));

  test.each(Object.entries(SAVED_AS))('works when it is saved as %s', (_, save) => {
    expect(Object.fromEntries(read(save(timings(TIMES))))).toEqual(TIMES);
  });

  test.each([
    ['', 'it is truncated, or is not JSON. Delete it'],
    ['{"a.test.js": 1}', 'it is not a timings file'],
    [timings({}, { version: 2 }), 'its format version 2 is newer than 1, which this release reads. Upgrade'],
    [timings(undefined), 'it is damaged: fields are missing'],
    [timings({ 'a.test.js': '5' }), '"a.test.js" has no number of milliseconds'],
    [timings({ 'a.test.js': -1 }), '"a.test.js" has no number of milliseconds'],
  ])('refuses %j', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
