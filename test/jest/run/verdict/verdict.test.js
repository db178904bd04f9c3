const { FAILS, PASSES, SETTINGS, verdictsOf } = require('../../../helpers/endings');
const { Project, VERSIONS } = require('../../../helpers/project');
const { wrapped } = require('../../../helpers/report-projects');
const { eventsOf, PRELUDE, suite } = require('../../../helpers/sharing');
const { parseXml } = require('../../../helpers/xml');

const all = (isGreen) => ({ xml: isGreen, json: isGreen, page: isGreen });
const EXITS = `test('a', () => process.exit(0));`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('a job that a test ends fails the audit beside a good one, and keeps the results that it had', async () => {
    const files = {
      'a.test.js': `${PASSES} // The longer file runs first.`.padEnd(200),
      'b.test.js': `test('b', () => { if (process.env.EXIT) process.exit(0); });`,
    };
    const project = new Project(version, files);
    await project.command(['-i', '--no-cache', '--report-json=good.json']);
    const { stderr } = await project.command(['-i', '--no-cache', '--report-json=cut.json'], { EXIT: '1' });
    expect(stderr).toMatch(/during b\.test\.js[^]*the exit code is 1, and not 0/);
    expect(JSON.parse(project.read('cut.json'))).toMatchObject({ complete: false, files: [{ path: 'a.test.js' }] });
    expect((await project.command(['audit', 'good.json', 'cut.json'])).code).toBe(1);
  });

  test.each([
    ['in a run with no report', {}, []],
    ['under --testFailureExitCode=0', SETTINGS, ['--testFailureExitCode=0']],
  ])('process.exit(0) keeps its code %s', async (_, settings, args) => {
    expect((await new Project(version, EXITS, { settings }).command(args)).code).toBe(0);
  });

  test('under --testFailureExitCode=0, the reports still say what Jest decided', async () => {
    const files = {
      'a.test.js': PASSES,
      'strict.js': `module.exports = class { getLastError() { return new Error(); } };`,
    };
    const project = new Project(version, files, {
      settings: SETTINGS,
      reporters: ['jest-jupiter/reporter', './strict.js'],
    });
    expect([(await project.command(['--testFailureExitCode=0'])).code, verdictsOf(project).isGreen]).toEqual([
      0,
      all(false),
    ]);
  });

  test.each([
    ['fails for a reason of its own', PASSES, 3, true],
    ['passes although a test failed', FAILS, 0, false],
    ['is ended by a test', EXITS, 0, false],
  ])(
    "a program that calls runCLI and %s keeps its code, and the reports are the run's",
    async (_, source, code, isGreen) => {
      const host = `require('jest').runCLI({ runInBand: true }, [__dirname]).then(() => process.exit(${code}));`;
      const project = new Project(version, { 'a.test.js': source, 'host.js': host }, { settings: SETTINGS });
      const ended = await project.start(`../projects/${require('node:path').basename(project.folder)}/host.js`, [])
        .finished;
      expect([ended.code, verdictsOf(project).isGreen]).toEqual([code, all(isGreen)]);
    },
  );

  test("a project's own report is red when another project fails the run", async () => {
    const projects = ['a', 'b'].map((name) => ({
      transform: {},
      testMatch: [`**/${name}.test.js`],
      testEnvironmentOptions: { jupiter: { xml: `${name}.xml` } },
    }));
    const project = new Project(version, {
      'a.test.js': PASSES,
      'b.test.js': FAILS,
      ...wrapped(JSON.stringify({ projects })),
    });
    await project.command([]);
    expect(parseXml(project.read('a.xml')).all('error')).toMatchObject([
      { text: expect.stringContaining('such as b.test.js') },
    ]);
  });

  describe('a fixture that fails to close', () => {
    const files = {
      'fixtures.js': `${PRELUDE}
        exports.server = fixture({ name: 'server', scope: 'worker', setup: ({ onClose }) => onClose(() => sleep(10).then(() => trace('closed'))) });
        exports.client = fixture({ name: 'client', scope: 'worker', async setup({ use, onClose }) {
          await use(exports.server);
          onClose(() => { setTimeout(() => { throw new Error('hung up'); }); return sleep(50); });
        } });`,
      'a.test.js': suite(`test('a', [inject(fixtures.client)], () => {});`),
      'empty.test.js': '',
    };

    test("is the run's own failure, and the others still close", async () => {
      const project = new Project(version, files, { settings: SETTINGS });
      const { files: results, stderr } = await project.jest(['--workers']);
      const message = 'Closing the fixture "client" failed: hung up';
      expect([results[0].status, eventsOf(project), stderr]).toEqual([
        'passed',
        ['closed'],
        expect.stringContaining(message),
      ]);
      expect(parseXml(project.read('r.xml')).all('error').at(-1).attributes).toEqual({ message });
    });

    test('fails the run without our reporter too, and no real file', async () => {
      const { code, files: results } = await new Project(version, files).jest(['a.test', '--reporters=default']);
      expect([code, results.map(({ status }) => status)]).toEqual([1, ['passed', 'failed']]);
      expect(results[1].message).toContain('"client" failed: hung up');
    });
  });
});
