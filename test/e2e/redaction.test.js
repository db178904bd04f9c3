const { IMPORTS, Project, VERSIONS } = require('../support/project');

/** Source for a value that the test file does not spell out. */
const made = (word) => `['hunter2', '${word}'].join('-')`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('what is written in the tests stays, so that audit knows a test in a job with other variables', async () => {
    const needsDatabase = `enabledIfEnv('POSTGRES_PASSWORD')`;
    const project = new Project(version, {
      'written.test.js': `${IMPORTS} test('connects to postgres', [${needsDatabase}, meta({ db: 'postgres' })], () => {});
        test('refunds', [xray({ key: (process.env.JIRA_PROJECT_KEY ?? 'NONE') + '-12' })], () => {});`,
      'shared.test.js': `require('./contract')();`,
      'contract.js': `${IMPORTS} module.exports = () => test('stores in postgres', [${needsDatabase}], () => {});`,
      'data.test.js': `${IMPORTS} const ifDatabase = disabledIfArguments(() => !process.env.POSTGRES_PASSWORD);
        test('csv', [csvFileSource('./engines.csv'), ifDatabase], () => {});`,
      'export.test.js': `${IMPORTS} test('export', [methodSource('./engines#all'), disabledIfArguments(() => !process.env.POSTGRES_PASSWORD)], () => {});`,
      'engines.csv': 'postgres\n',
      'engines.js': `exports.all = ['postgres'];`,
      'postgres/path.test.js': `test('fails', () => { throw new Error('no'); });`,
    });
    const secrets = { POSTGRES_PASSWORD: 'postgres', JIRA_PROJECT_KEY: 'PAYMENTS', API_KEY: 'test_key' };
    await project.jest(['--workers'], { ...secrets, JUPITER_JSON: 'with.json' });
    await project.jest([], { JUPITER_JSON: 'without.json' });
    expect(project.read('with.json')).not.toContain('***');
    expect(project.read('with.json')).toContain('"test_key":"PAYMENTS-12"');
    expect(await project.command(['audit', 'with.json', 'without.json'])).toMatchObject({ code: 0 });
  });

  describe('a secret that only the test file had', () => {
    let report;
    beforeAll(async () => {
      const suite = `${IMPORTS}
        const fail = () => { throw new Error('401 for ' + process.env.API_TOKEN); };
        test('withEnv', [withEnv({ API_TOKEN: ${made('with-env')} })], fail);
        test('an earlier attempt', [withEnv({ API_TOKEN: ${made('attempt')} }), retry(1)], () => { if (currentTest().attempt === 1) fail(); });
        describe('a hook', () => {
          let count = 0;
          beforeEach(() => { process.env.API_TOKEN = ${made('hook')} + (count += 1); });
          afterEach(() => { delete process.env.API_TOKEN; });
          test('plain', fail);
          test('with a fixture', [inject(tempDir)], fail);
          test('reports', () => currentTest().report('token', process.env.API_TOKEN));
          test('reports a key', () => currentTest().report(process.env.API_TOKEN, 'used'));
          test('aborts', () => abort('refused ' + process.env.API_TOKEN));
        });
        test('a property', () => { throw new Error(currentTest().property('db.password')); });
        test('in a URL', [withEnv({ API_TOKEN: ${made('a/b c')} })], () => { throw new Error(encodeURIComponent(process.env.API_TOKEN)); });
        test('part of a URL', () => { throw new Error(new URL(process.env.SMTP_URL).password); });
        test('cut in a title', [valueSource(process.env.LONG_SECRET)], () => {});`;
      const reporters = ['default', ['jest-jupiter/reporter', { json: 'r.json' }]];
      const project = new Project(version, { 'a.test.js': suite, 'b.test.js': `test('b', () => {});` }, { reporters });
      await project.command(['--maxWorkers=2', '--no-cache', '-Ddb.password=hunter2-property'], {
        SMTP_URL: 'smtp://me:hunter2-mail@mail.example?from=ci@example.com',
        LONG_SECRET: 'hunter2-'.padEnd(900, 'xyz'),
      });
      report = JSON.parse(project.read('r.json'));
    });

    test.each([
      'withEnv',
      'an earlier attempt',
      'plain',
      'with a fixture',
      'reports',
      'reports a key',
      'aborts',
      'a property',
      'in a URL',
      'part of a URL',
      'cut in a title',
    ])('is hidden: %s', (name) => {
      const text = JSON.stringify(report.files[0].tests.find(({ titles }) => titles.includes(name)));
      expect([text.includes('***'), text.includes('hunter2')]).toEqual([true, false]);
    });
  });

  test('a secret from setupFiles is hidden when the file fails to load', async () => {
    const files = {
      'a.test.js': `throw new Error('401 for ' + process.env.API_TOKEN, { cause: new Error(process.env.API_TOKEN) });`,
      'env.js': `process.env.API_TOKEN = 'hunter2-set-up';`,
    };
    const project = new Project(version, files, {
      setupFiles: ['./env.js'],
      reporters: [['jest-jupiter/reporter', { xml: 'r.xml' }]],
    });
    await project.command([]);
    expect(project.read('r.xml')).toContain('401 for ***');
    expect(project.read('r.xml')).not.toContain('hunter2');
  });

  describe('our own output', () => {
    const env = { API_TOKEN: 'hunter2-token' };
    const suite = `${IMPORTS} const token = process.env.API_TOKEN;
      test('title', [methodSource(() => [token]), disabledIfArguments(() => true)], () => {});
      test('reason', [disabled('refused ' + token)], () => {});
      test('notice', [extendWith({ name: 'x', condition: () => ({ enabled: true, warning: 'expires: ' + token }) })], () => {});`;

    test.each([
      ['the summary', [], {}],
      ['the plan', ['plan'], {}],
      ['the plan as JSON', ['plan', '--json'], {}],
      ['the console, with no reporter', [], { reporters: ['default'] }],
    ])('hides it in %s', async (_, args, config) => {
      const { stdout, stderr } = await new Project(
        version,
        { 'a.test.js': suite },
        { verbose: false, ...config },
      ).command(args, env);
      for (const text of ['[1] ***', 'refused ***', 'expires: ***']) expect(stdout + stderr).toContain(text);
      expect(stdout + stderr).not.toContain('hunter2');
    });
  });
});
