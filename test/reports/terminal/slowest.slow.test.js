const { Project } = require('../../helpers/project');
const { PRELUDE, suite } = require('../../helpers/sharing');

const FILES = {
  'fixtures.js': `${PRELUDE}
    exports.server = fixture({ name: 'server', scope: 'run', setup: () => sleep(900) });
    exports.pool = fixture({ name: 'pool', scope: 'worker', async setup({ use }) { await use(exports.server); await sleep(5); } });
    exports.row = fixture({ name: 'row', async setup({ use }) { await use(exports.pool); await sleep(5); } });`,
  'a.test.js': suite(`test('quick', [rangeSource(0, 12), inject(fixtures.row)], () => {});`),
  'b.test.js': suite(`describe('block', () => { test('slow', () => sleep(600)); });`),
};

const project = new Project('30', FILES);
const listIn = (stderr, what) => new RegExp(`Slowest ${what}:\n((?:.+\n)+)`).exec(stderr)[1].trimEnd().split('\n');

describe('under --verbose', () => {
  let tests, fixtures;
  beforeAll(async () => {
    const { stderr } = await project.command(['--verbose', '-w2', '--no-cache', '--report-json=r.json']);
    [tests, fixtures] = ['tests', 'fixtures'].map((what) => listIn(stderr, what));
  });

  test('the ten slowest tests are listed, slowest first', () => {
    expect(tests).toHaveLength(10);
    expect(tests[0]).toMatch(/^ +[\d.]+ m?s {2}b.test.js {2}block › slow$/);
  });

  test('fixtures of every scope are listed, with how often each was set up', () => {
    expect(fixtures.map((line) => line.replace(/^.*?s {2}/, '')).sort()).toEqual([
      'pool (scope worker, 1 set-up)',
      'row (scope test, 12 set-ups)',
      'server (scope run, 1 set-up)',
    ]);
  });

  test('a fixture is not blamed for the one that it waits for', () => expect(fixtures[0]).toContain('server'));

  test('the JSON report has them', () => {
    expect(JSON.parse(project.read('r.json')).files[0].fixtures[0]).toEqual({
      name: 'server',
      scope: 'run',
      setUps: 1,
      duration: expect.any(Number),
    });
  });
});

test('a run of one file, which Jest makes verbose by itself, has no list', async () => {
  expect(await project.command(['b.test'])).toMatchObject({ code: 0, stderr: expect.not.stringContaining('Slowest') });
});
