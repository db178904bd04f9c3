const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');

/** Source for a value that the test file does not spell out. */
const made = (word) => `['hunter2', '${word}'].join('-')`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('a secret that only the test file had', () => {
    let report, xml;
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
      const reporters = ['default', ['jest-jupiter/reporter', { json: 'r.json', xml: 'r.xml' }]];
      const project = new Project(version, { 'a.test.js': suite, 'b.test.js': `test('b', () => {});` }, { reporters });
      await project.command(['--maxWorkers=2', '--no-cache', '-Ddb.password=hunter2-property'], {
        SMTP_URL: 'smtp://me:hunter2-mail@mail.example?from=ci@example.com',
        LONG_SECRET: 'hunter2-'.padEnd(900, 'xyz'),
      });
      report = JSON.parse(project.read('r.json'));
      xml = project.read('r.xml');
    });

    test('is hidden in the XML too', () => {
      expect([xml.includes('401 for ***'), xml.includes('hunter2')]).toEqual([true, false]);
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

  describe('a secret from setupFiles, when the file fails to load,', () => {
    let project;
    beforeAll(async () => {
      const files = {
        'a.test.js': `throw new Error('401 for ' + process.env.API_TOKEN, { cause: new Error(process.env.API_TOKEN) });`,
        'env.js': `process.env.API_TOKEN = 'hunter2-set-up';`,
      };
      project = new Project(version, files, {
        setupFiles: ['./env.js'],
        reporters: [['jest-jupiter/reporter', { xml: 'r.xml' }]],
      });
      await project.command([]);
    });

    test('is masked in the error', () => {
      expect(project.read('r.xml')).toContain('401 for ***');
    });

    test('is nowhere in the report', () => {
      expect(project.read('r.xml')).not.toContain('hunter2');
    });
  });
});
