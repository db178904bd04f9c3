const { BOTH_VERSIONS, failures, Project, VERSIONS } = require('../../../helpers/project');
const { PRELUDE } = require('../../../helpers/sharing');
const { fileWith, firstTwo, historyOf, PLAIN, projectOf } = require('./rivals');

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

  test('a lock is found in a helper, behind an index, for the files that name it', async () => {
    const importing = (name) => fileWith(name, `const { ${name} } = require('./helpers');`);
    const files = {
      'helpers/index.js': `module.exports = require('./marks');`,
      'helpers/marks.js': `const j = require('jest-jupiter');\nexports.usesRates = j.compose(j.resourceLock('rates'));\nexports.quick = j.tag('quick');`,
      'a.test.js': importing('quick'),
    };
    expect(await firstTwo(projectOf(version, importing('usesRates'), files))).toBe('xa');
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
});
