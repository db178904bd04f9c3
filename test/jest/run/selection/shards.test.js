const { Project, VERSIONS } = require('../../../helpers/project');

const suite = (n, name) =>
  `const { tag, test } = require('jest-jupiter'); test('t${n}', [tag('${name}')], () => trace('t${n}'));`;
const filesOf = (count, selected) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`${n}.test.js`, suite(n, n < selected ? 'smoke' : 'slow')]),
  );

async function shards(project, count, env) {
  const results = [];
  for (let n = 1; n <= count; n += 1)
    results.push(await project.jest([`--shard=${n}/${count}`], { JUPITER_JSON: `reports/${n}.json`, ...env }));
  return results;
}

describe.each(VERSIONS)('--shard with a filter on Jest %s', (version) => {
  const project = new Project(version, filesOf(20, 6));
  let results;
  beforeAll(async () => {
    results = await shards(project, 3, { JUPITER_TAGS: 'smoke' });
  });

  test('runs each selected test once', () => {
    expect(results.flatMap(({ events }) => events).sort()).toEqual(['t0', 't1', 't2', 't3', 't4', 't5']);
  });

  test('spreads the selected files evenly', () => {
    expect(results.map(({ events }) => events.length)).toEqual([2, 2, 2]);
  });

  test('gives audit every file that was not loaded, once', async () => {
    const { stdout, code } = await project.command(['audit', 'reports', '--allow', 'deselected']);
    expect([code, stdout]).toEqual([0, expect.stringContaining('--allow excuses 14 that ran nowhere')]);
  });
});

describe('under strict', () => {
  const project = new Project('29', filesOf(2, 1), { settings: { strict: true } });

  test('a shard with no selected file passes', async () => {
    const results = await shards(project, 2, { JUPITER_TAGS: 'smoke' });
    expect(results.map(({ code }) => code)).toEqual([0, 0]);
    expect(results[1].stderr).toContain('so nothing ran in this shard.');
  });

  test('a shard fails when no shard can have a selected test', async () => {
    expect((await project.jest(['--shard=1/2'], { JUPITER_TAGS: 'smoek' })).code).toBe(1);
  });
});

test.each(VERSIONS)('on Jest %s, a shard with no file at all still counts for its simulated host', async (version) => {
  const project = new Project(version, filesOf(1, 1), {
    passWithNoTests: true,
    settings: { properties: { 'os.name': 'aix' } },
  });
  await shards(project, 2);
  expect((await project.command(['audit', 'reports'])).stdout).toBe(
    'All 1 test ran somewhere (2 reports from 1 host).\n',
  );
});

test('without a filter, the shards are those of plain Jest', async () => {
  const list = async (config) => {
    const project = new Project('30', filesOf(9, 0), config);
    return (await project.command(['--listTests', '--shard=2/4'])).stdout.match(/\d\.test\.js/g).sort();
  };
  expect(await list({})).toEqual(await list({ preset: undefined }));
});

describe.each(VERSIONS)('on Jest %s, projects with a report each', (version) => {
  const config = `module.exports = require('jest-jupiter/config').withJupiter({ projects: ['a', 'b'].map((name) => ({
    displayName: name, rootDir: name, transform: {},
    testEnvironmentOptions: { jupiter: { json: name + process.env.SHARD + '.json' } },
  })) });`;
  const suites = ['a/1', 'a/2', 'a/3', 'b/1'].map((name) => [`${name}.test.js`, `test('t', () => {});`]);
  const project = new Project(version, { 'jest.config.js': config, ...Object.fromEntries(suites) });
  const audit = async (...names) => (await project.command(['audit', ...names.map((name) => `${name}.json`)])).code;
  beforeAll(async () => {
    for (const SHARD of ['1', '2']) await project.jest([`--shard=${SHARD}/2`], { SHARD });
  });

  test('write one from a shard in which they have no file', async () => {
    expect(await audit('b1', 'b2')).toBe(0);
  });

  test("cannot stand in for each other's", async () => {
    expect(await audit('a1', 'b1', 'b2')).toBe(1);
  });
});
