const { readdirSync } = require('node:fs');
const { BOTH_VERSIONS, failures, Project, until, VERSIONS } = require('../../../helpers/project');
const { PRELUDE, whenTraced } = require('../../../helpers/sharing');
const { watching } = require('../../../helpers/watching');

const ORDER = `module.exports = class { sort(tests) { return tests.toSorted((a, b) => a.path.localeCompare(b.path)); } cacheResults() {} };`;
const STARTS =
  `module.exports = class { onTestStart({ path }) { require('node:fs').appendFileSync('trace.log', require('node:path').basename(path)[0] + '\n'); } };`.replace(
    '\n',
    '\\n',
  );

const fileWith = (list, before = '') => `${PRELUDE} ${before}\ntest('t', [${list}], () => sleep(50));`;
const PLAIN = fileWith('');

/** The files a and b are plain, and x and y are rivals. */
const projectOf = (version, rival, more, config) =>
  new Project(
    version,
    {
      'order.js': ORDER,
      'starts.js': STARTS,
      'a.test.js': PLAIN,
      'b.test.js': PLAIN,
      'x.test.js': rival,
      'y.test.js': rival,
      ...more,
    },
    {
      testSequencer: './order.js',
      reporters: ['default', './starts.js'],
      cacheDirectory: '<rootDir>/cache',
      ...config,
    },
  );

/** The first two files to start, in two workers. Jest's own order gives "ab". */
async function firstTwo(project, flags = []) {
  project.write({ 'trace.log': '' });
  const { code, stderr } = await project.start('jest/bin/jest.js', ['--maxWorkers=2', ...flags]).finished;
  const starts = project.read('trace.log').replaceAll('\n', '');
  expect([code, [...starts].sort().join(''), stderr]).toEqual([0, 'abxy', expect.stringContaining('4 total')]);
  return starts.slice(0, 2);
}

const historyOf = (project) =>
  readdirSync(project.path('cache')).filter((name) => name.startsWith('jest-jupiter-history'));

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  test.each([[[]], [['--workerThreads']]])(
    'a chain starts first on a cold cache, and its rival is held back, given %j',
    async (flags) => {
      expect(await firstTwo(projectOf(version, fileWith(`resourceLock('db')`)), flags)).toBe('xa');
    },
  );
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  test("a suite with no lock keeps Jest's order, and gets no history", async () => {
    const project = projectOf(version, fileWith('', `\n// resourceLock('db')`));
    expect([await firstTwo(project), historyOf(project)]).toEqual(['ab', []]);
  });

  test('a wrong guess is corrected by the next run, and one worker keeps the order', async () => {
    const project = projectOf(version, fileWith('', `const never = () => resourceLock('db');`));
    expect([await firstTwo(project), await firstTwo(project)]).toEqual(['xa', 'ab']);
    const locked = projectOf(version, fileWith(`resourceLock('db')`));
    await locked.start('jest/bin/jest.js', ['--maxWorkers=1', '--workerIdleMemoryLimit=1GB']).finished;
    expect(locked.read('trace.log')).toBe('a\nb\nx\ny\n');
  });

  test("the history holds no lock's name, and the time of concurrent rivals", async () => {
    const project = projectOf(version, fileWith(`resourceLock('db://me:hunter2'), concurrent(), repeated(5)`));
    await project.jest(['x.test']);
    const history = project.read(`cache/${historyOf(project)[0]}`);
    expect(history).not.toContain('hunter2');
    expect(JSON.parse(history)[project.path('x.test.js')].duration).toBeGreaterThan(200);
  });

  test('a rerun of watch mode that is interrupted ends, and the next runs every file', async () => {
    const stuck = `${PRELUDE} test('t', [resourceLock('db')], async () => { trace('in'); await after('go on'); }, 60_000);`;
    const project = projectOf(version, stuck, { 'a.test.js': stuck, 'b.test.js': stuck });
    await watching(project, ['--watchAll', '--maxWorkers=2'], async ({ running }) => {
      await whenTraced(project, 'in');
      running.child.stdin.write('\r');
      await until(running, (output) => output.includes('Test run was interrupted'));
      project.write({ 'trace.log': 'go on\n', 'a.test.js': PLAIN });
      await until(running, (output) => output.includes('4 passed, 4 total'));
      expect(running.stderr).not.toContain('FAIL');
    });
  });

  test('a lock is found in a helper, behind an index, for the files that name it', async () => {
    const importing = (name) => fileWith(name, `const { ${name} } = require('./helpers');`);
    const files = {
      'helpers/index.js': `module.exports = require('./marks');`,
      'helpers/marks.js': `const j = require('jest-jupiter');\nexports.usesRates = j.compose(j.resourceLock('rates'));\nexports.quick = j.tag('quick');`,
      'a.test.js': importing('quick'),
    };
    expect(await firstTwo(projectOf(version, importing('usesRates'), files))).toBe('xa');
  });

  test('a lock that no text shows is remembered, a filtered run changes nothing, and a damaged history is ignored', async () => {
    const project = projectOf(version, fileWith(`require('jest-jupiter')['resource' + 'Lock']('db')`));
    expect(await firstTwo(project)).toBe('ab');
    const path = `cache/${historyOf(project)[0]}`;
    // The real times vary, as the first files also warm their workers up.
    const history = project.read(path).replaceAll(/"(duration|share)":[\d.]+/g, '"$1":1');
    project.write({ [path]: history });
    expect(await firstTwo(project)).toBe('xa');
    project.write({ [path]: history });
    for (const [flags, env] of [[['-t', 't']], [[], { JUPITER_TAGS: 'none', JUPITER_LOAD_EVERY_FILE: '1' }]])
      await project.jest(flags, env);
    expect(project.read(path)).toBe(history);
    for (const damaged of [history.slice(0, 40), history.replaceAll('"locks":[{', '"locks":[null,{')]) {
      project.write({ [path]: damaged });
      expect(await firstTwo(project)).toBe('ab');
    }
  });

  test('each file of several projects runs once, under its own config', async () => {
    const source = `${PRELUDE} test('t', [resourceLock(NAME)], () => trace(NAME + require('node:path').basename(__filename)[0]));`;
    const projects = ['p', 'q'].map((NAME) => ({
      preset: 'jest-jupiter',
      displayName: NAME,
      transform: {},
      globals: { NAME },
    }));
    const files = {
      'a.test.js': PLAIN,
      'x.test.js': source,
      'y.test.js': source,
      'jest.config.json': JSON.stringify({ projects }),
    };
    const result = await new Project(version, files).jest(['--workers']);
    expect([failures(result), result.json.numPassedTests, result.events.sort()]).toEqual([
      [],
      6,
      ['px', 'py', 'qx', 'qy'],
    ]);
  });

  test("a project's own runner gets the files in Jest's order", async () => {
    const files = {
      'runner.js': `module.exports = class extends require('jest-runner').default {};`,
      'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter({ runner: './runner.js', testSequencer: './order.js', reporters: ['default', './starts.js'] });`,
    };
    expect(await firstTwo(projectOf(version, fileWith(`resourceLock('db')`), files))).toBe('ab');
  });
});
