const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe("text that is written in the tests, and is also a secret's value,", () => {
    let project;
    beforeAll(async () => {
      const needsDatabase = `enabledIfEnv('POSTGRES_PASSWORD')`;
      project = new Project(version, {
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
    });

    test('stays in the report', () => {
      expect(project.read('with.json')).not.toContain('***');
    });

    test('leaves an Xray key whole, with its name', () => {
      expect(project.read('with.json')).toContain('"test_key":"PAYMENTS-12"');
    });

    test('lets audit know a test in a job with other variables', async () => {
      expect(await project.command(['audit', 'with.json', 'without.json'])).toMatchObject({ code: 0 });
    });
  });

  describe('our own output', () => {
    const env = { API_TOKEN: 'hunter2-token' };
    const suite = `${IMPORTS} const token = process.env.API_TOKEN;
      test('title', [methodSource(() => [token]), disabledIfArguments(() => true)], () => {});
      test('reason', [disabled('refused ' + token)], () => {});
      test('notice', [extendWith({ name: 'x', condition: () => ({ enabled: true, warning: 'expires: ' + token }) })], () => {});`;

    describe.each([
      ['the summary', [], {}],
      ['the plan', ['plan'], {}],
      ['the plan as JSON', ['plan', '--json'], {}],
      ['the console, with no reporter', [], { reporters: ['default'] }],
    ])('in %s', (_, args, config) => {
      let stdout, stderr;
      beforeAll(async () => {
        const project = new Project(version, { 'a.test.js': suite }, { verbose: false, ...config });
        ({ stdout, stderr } = await project.command(args, env));
      });

      test.each([
        ['a title', '[1] ***'],
        ['a reason', 'refused ***'],
        ['a notice', 'expires: ***'],
      ])('masks a secret in %s', (_, text) => {
        expect(stdout + stderr).toContain(text);
      });

      test('shows the secret nowhere', () => {
        expect(stdout + stderr).not.toContain('hunter2');
      });
    });
  });
});

test.each([',', ' ', '\n'])(
  'a secret that repeats its own start, joined by %j, is hidden in a title that cuts it',
  async (separator) => {
    const keys = Array.from({ length: 20 }, (_, n) => `sk_live_${String(n).padStart(3, 'q').repeat(12)}`);
    const project = new Project(
      '30',
      `test('pays', [valueSource(process.env.API_TOKEN, { key: process.env.API_TOKEN })], () => {});`,
    );
    await project.command(['--xml=r.xml'], { API_TOKEN: keys.join(separator) });
    expect(project.read('r.xml')).toMatch(/pays \[2\]/);
    expect(project.read('r.xml')).not.toContain('sk_live_');
  },
);
