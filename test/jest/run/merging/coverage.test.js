const { existsSync, rmSync } = require('node:fs');
const { compiledBy } = require('../../../helpers/compilers');
const { Project, VERSIONS } = require('../../../helpers/project');
const { wrapped } = require('../../../helpers/report-projects');
const { expectSameCoverage, runWholeAndSharded } = require('../../../helpers/sharded-coverage');

describe.each(VERSIONS)('on Jest %s', (version) => {
  let project;
  const merge = (...args) => project.command(['merge', '--coverage', ...args]);
  const withConfig = (more) =>
    `--config=${JSON.stringify({ ...JSON.parse(project.read('jest.config.json')), ...more })}`;
  beforeAll(async () => {
    project = await runWholeAndSharded(version, compiledBy('ts-jest', 'standard'), { coverageProvider: 'v8' });
  });

  test('shards that ran in other folders give the coverage of one run', () => expectSameCoverage(project));

  test("thresholds are checked by Jest's rules, for the whole, a path and a glob", async () => {
    const coverageThreshold = {
      global: { functions: 60 },
      './src/unused/': { lines: 1 },
      './src/s*.ts': { branches: 100, functions: 100 },
    };
    const { code, stdout, stderr } = await merge(
      'reports',
      withConfig({ coverageThreshold }),
      '--markdown',
      '--xml=r.xml',
    );
    expect([code, stdout.match(/^ {2}.*threshold.*/gm)]).toEqual([
      1,
      [
        expect.stringMatching(/lines.*unused|unused.*lines/),
        expect.stringMatching(/branches.*stock\.ts|stock\.ts.*branches/),
      ],
    ]);
    expect(stdout).toMatch(/^## The run failed[^]*\| functions \| [\d.]+% \| \d+ of \d+ \|/);
    expect([stderr, project.read('r.xml')]).toEqual([
      expect.stringContaining('All files'),
      expect.stringContaining('under coverageThreshold'),
    ]);
  });

  test('a shard with no coverage is named, and a part of the coverage is never written', async () => {
    rmSync(project.path('coverage'), { recursive: true, force: true });
    project.write({
      'bare.json': JSON.stringify({ ...JSON.parse(project.read('reports/2.json')), coverage: undefined }),
    });
    const [bare, missing] = await Promise.all(
      [['bare.json'], []].map((more) => merge('reports/1.json', 'reports/3.json', ...more)),
    );
    expect(bare).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('bare.json has no coverage. Run that shard with --coverage.'),
    });
    expect(missing).toMatchObject({ code: 1, stdout: expect.stringContaining('No coverage was written') });
    expect(existsSync(project.path('coverage'))).toBe(false);
  });

  test('coverage that is empty, or is not asked for, gets a notice', async () => {
    const files = { 'a.test.js': `test('t', () => {});` };
    const empty = new Project(version, files, { coverageThreshold: { global: { lines: 99 } } });
    await empty.command(['--shard=1/1', '--coverage', '--report-json=r.json']);
    const [asked, unasked] = await Promise.all(
      [['--coverage'], []].map((more) => empty.command(['merge', 'r.json', ...more])),
    );
    const notices = ({ code, stdout }) => [code, stdout.match(/coverage is empty|add --coverage/g)];
    expect([asked, unasked].map(notices)).toEqual([
      [0, ['coverage is empty']],
      [0, ['add --coverage']],
    ]);
    expect(notices(await merge('reports'))).toEqual([0, null]);
  });

  test('another checkout is refused', async () => {
    const { code, stderr } = await new Project(version, {}).command(['merge', project.path('reports'), '--coverage']);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/the shards covered src\/\w+\.ts, which is not in /)]);
  });

  test('so are another version of a module, and another working folder', async () => {
    const other = new Project(version, {
      'src/prices.ts': `// Changed.\n${project.read('src/prices.ts')}`,
      'src/stock.ts': '',
    });
    const changed = await other.command(['merge', project.path('reports'), '--coverage']);
    expect([changed.code, changed.stderr]).toEqual([
      2,
      expect.stringMatching(/a shard covered another version of src\/\w+\.ts/),
    ]);
    const elsewhere = await merge('reports', withConfig({ rootDir: 'src', setupFiles: [] }));
    expect([elsewhere.code, elsewhere.stderr]).toEqual([2, expect.stringContaining('depends on the working folder')]);
  });

  test('the unloaded files are those that this Jest counts, compiled as under its command', async () => {
    const files = {
      'babel.config.js': `if (process.env.NODE_ENV !== 'test') throw new Error('not under test');`,
      'p/src/idle.js': 'module.exports = () => 2;',
      'p/src/built.js': '',
      'p/a.test.js': `test('t', () => {});`,
      'src/top.js': 'module.exports = () => 2;',
      ...wrapped(
        `{ projects: [{ rootDir: 'p', coveragePathIgnorePatterns: ['built'] }, { rootDir: 'src' }], collectCoverageFrom: ['src/*.js', 'p/src/*.js'], coverageReporters: ['json'] }`,
        'undefined',
      ),
    };
    const nested = new Project(version, files);
    await nested.command(['--shard=1/1', '--coverage', '--coverageDirectory=whole', '--report-json=r.json']);
    rmSync(nested.path('p/src/built.js'));
    expect(await nested.command(['merge', 'r.json', '--coverage'], { NODE_ENV: undefined })).toMatchObject({
      code: 0,
      stderr: '',
    });
    const [merged, whole] = ['coverage', 'whole'].map((name) =>
      Object.keys(JSON.parse(nested.read(`${name}/coverage-final.json`))),
    );
    expect([merged, whole]).toEqual([[nested.path('p/src/idle.js')], merged]);
  });

  test('projects with a report each count once, and a shard that checks the threshold gets advice', async () => {
    const projects = `['p', 'q'].map((name) => ({ displayName: name, rootDir: name, testEnvironmentOptions: { jupiter: { json: 'reports/' + name + process.env.SHARD + '.json' } } }))`;
    const files = ['p', 'q'].flatMap((name) => [
      [`${name}/lib.js`, 'module.exports = () => 1;'],
      [`${name}/idle.js`, 'module.exports = () => 2;'],
      [`${name}/a.test.js`, `test('t', () => void require('./lib')());`],
    ]);
    const config = `{ projects: ${projects}, collectCoverageFrom: ['**/{lib,idle}.js'], coverageThreshold: { global: { functions: 99 } } }`;
    const several = new Project(version, { ...Object.fromEntries(files), ...wrapped(config, 'undefined') });
    await Promise.all(
      ['1', '2'].map((SHARD) =>
        several.command([`--shard=${SHARD}/2`, '--coverage', '--coverageReporters=none'], { SHARD }),
      ),
    );
    const { code, stdout } = await several.command(['merge', 'reports', '--coverage']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('Run the shards with --coverageThreshold={}')]);
    const hits = Object.entries(JSON.parse(several.read('coverage/coverage-final.json'))).map(
      ([path, { f }]) => `${path.slice(several.folder.length + 1)} ${f[0]}`,
    );
    expect(hits.map((text) => text.replace('\\', '/')).sort()).toEqual([
      'p/idle.js 0',
      'p/lib.js 1',
      'q/idle.js 0',
      'q/lib.js 1',
    ]);
  });
});
