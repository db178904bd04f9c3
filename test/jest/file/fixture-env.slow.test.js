const { Project, run, VERSIONS } = require('../../helpers/project');
const { PRELUDE, suite } = require('../../helpers/sharing');
const { DB, FIXTURES, IN_CHILD, projectOf, tagged } = require('./env-fixtures');

describe.each(VERSIONS)('on Jest %s', (version) => {
  const TWO = { 'a.test.js': tagged('db'), 'b.test.js': `test('b', () => {});` };

  test('a run that selects no tagged file starts nothing, and plan starts and closes what it needs', async () => {
    const project = projectOf(version, {
      ...TWO,
      'a.test.js': tagged('db', `${PRELUDE} test('a', [enabledIfEnv('DATABASE_URL')], () => {});`),
    });
    for (const { code, events, stderr } of [
      await project.jest([], { JUPITER_TAGS: '!db' }),
      await project.jest(['b.test']),
    ])
      expect([code, events, stderr]).toEqual([0, [], expect.not.stringContaining('fixtureEnv')]);
    expect((await project.command(['plan'])).stdout).toContain('2 would run');
    expect(project.read('trace.log')).toBe('environment\nopen\nclose\n');
  });

  test.each(['./fixtures#server', 'fixtures.js#server', '<rootDir>/again#renamed'])(
    '%s serves every file',
    async (name) => {
      const files = {
        'again.js': `exports.renamed = require('./fixtures').server;`,
        'a.test.js': suite(`test('a', [inject(fixtures.server)], () => trace(process.env.HOST));`),
      };
      expect((await projectOf(version, files, name).jest()).events).toEqual(['open', 'here', 'close']);
    },
  );

  test('a fixture that aborts skips the file unloaded, with its reason, in every report', async () => {
    const files = { ...TWO, 'a.test.js': tagged('db', `trace('loaded'); test('a', () => {});`) };
    const project = projectOf(version, files, { db: './fixtures#absent' }, { xml: 'r.xml', json: 'r/1.json' });
    const { code, events, stderr } = await project.jest();
    expect([code, events]).toEqual([0, []]);
    expect(stderr).toMatch(/no server is installed \[assumption\]\n +a\.test\.js {2}\(file not loaded\)\nTest results/);
    expect(project.read('r.xml')).toContain('<skipped message="no server is installed"');
    expect(await project.command(['audit', 'r'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('no server is installed'),
    });
    expect((await project.command(['plan'])).stdout).toContain('disabled: no server is installed');
    expect((await project.jest(['--reporters=default'])).stderr).toContain('Skipped a.test.js: no server is installed');

    const refused = await project.jest([], { JUPITER_FAIL_ON_SKIP: 'assumption', JUPITER_JSON: '' });
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringContaining('failOnSkip does not allow: no server'),
    ]);

    project.write({ 'fixtures.js': FIXTURES.replace("abort('no server is installed')", '({})') });
    await project.jest([], { JUPITER_JSON: 'r/2.json' });
    expect((await project.command(['audit', 'r'])).code).toBe(0);
  });

  test.each([
    [{ db: 'db://secret' }, {}, 'expected "db" to name a module and, after #, its export'],
    ['./fixtures', {}, 'expected it to name a module and, after #'],
    [['./a#b'], {}, 'fixtureEnv in the Jest config: expected an object such as'],
    [{ 'db &': './a#b' }, {}, 'bad tag expression in fixtureEnv in the Jest config'],
    [{ bd: './a#b' }, { knownTags: ['db'] }, 'the tag "bd" in fixtureEnv in the Jest config is not in knownTags'],
  ])('the setting %j stops the run', async (fixtureEnv, more, message) => {
    const { code, stderr } = await projectOf(version, TWO, fixtureEnv, more).jest();
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  });

  test('a tag that is on a test, and on no file, gets notices', async () => {
    const files = {
      'a.test.js': `${PRELUDE} test('a', [tag('db')], () => expect(process.env.DATABASE_URL).toBeDefined());`,
    };
    const { stderr } = await projectOf(version, files).jest();
    expect(stderr).toContain('fixtureEnv: "db" matches no test file.');
    expect(stderr).toContain(
      `a.test.js: a test that failed matches "db" in fixtureEnv, but only the file's own tags count`,
    );
  });

  test('an environment alone says that it cannot do this', async () => {
    const config = { preset: undefined, testEnvironment: 'jest-jupiter/environment' };
    expect((await projectOf(version, TWO, DB, {}, config).jest()).stderr).toContain('fixtureEnv needs our testRunner');
  });

  test.each([[[]], [['--workers']]])(
    'a secret that a later fixture or a closer quotes is in no report, given %j',
    async (args) => {
      const fixtures = `${PRELUDE} const API_TOKEN = 'hunter2'.repeat(2);
      const quote = () => { throw new Error('refused ' + API_TOKEN); };
      exports.token = fixture({ name: 'token', scope: 'run', setup: ({ onClose }) => (onClose(quote), { API_TOKEN }) });
      exports.login = fixture({ name: 'login', scope: 'worker', setup: quote });`;
      const fixtureEnv = { '*': './fixtures#token', db: './fixtures#login' };
      const project = projectOf(version, { ...TWO, 'fixtures.js': fixtures }, fixtureEnv, { json: 'r.json' });
      await project.jest(args);
      const { files, failures: ofRun } = JSON.parse(project.read('r.json'));
      expect([files[0].error, ofRun[0]]).toEqual(Array(2).fill(expect.stringContaining('refused ***')));
    },
  );

  test('a shared fixture that is made during a tagged file does not see the variables, even in band', async () => {
    const files = {
      'fixtures.js': `${FIXTURES} shared('nosy', 'run', ({ env }) => [env.DATABASE_URL, process.env.DATABASE_URL]);`,
      'a.test.js': tagged(
        'db',
        suite(
          `test('a', [inject(fixtures.nosy)], (seen) => expect([...seen, ${IN_CHILD}]).toEqual([undefined, undefined, process.env.DATABASE_URL]));`,
        ),
      ),
    };
    expect((await projectOf(version, files).jest()).outcomes).toEqual({ a: 'passed' });
  });

  test('a config that is read again leaves the variables as its first reading set them', async () => {
    const project = new Project(version, {
      'jest.config.js': `module.exports = () => ({ preset: 'jest-jupiter', globals: { PORT: (process.env.PORT = String(Math.random())) } });`,
      'a.test.js': `test('a', () => expect(process.env.PORT).toBe(PORT));`,
    });
    expect((await project.jest(['--findRelatedTests', 'a.test.js'])).outcomes).toEqual({ a: 'passed' });
  });

  test('an error that a worker fixture leaves uncaught fails the run, and its fixtures close', async () => {
    const fixtures = FIXTURES.replace(
      "trace('environment');",
      `setImmediate(() => { throw new Error('stray'); }); await sleep(50);`,
    );
    const { code, stderr, events } = await projectOf(version, { ...TWO, 'fixtures.js': fixtures }).jest(['--workers']);
    expect([code, stderr, events]).toEqual([1, expect.stringContaining('stray'), ['open', 'close']]);
  });

  describe('a change to an import of its module', () => {
    const files = {
      ...TWO,
      'c.test.js': `test('c', () => {});`,
      'helper.js': '',
      'fixtures.js': `require('./helper'); ${FIXTURES}`,
    };
    const listed = async (project, flags) =>
      (await project.start('jest/bin/jest.js', ['--listTests', ...flags]).finished).stdout
        .match(/\w(?=\.test\.js)/g)
        ?.sort();

    test('selects the tagged files alone, with a cold cache and after the setting has changed', async () => {
      const project = projectOf(version, files, DB, { fileTags: { db: 'c.*' } });
      const flags = ['--maxWorkers=2', '--findRelatedTests', 'helper.js'];
      expect(await listed(project, flags)).toEqual(['a', 'c']);
      project.write({ 'jest.config.json': project.read('jest.config.json').replace('"db":"./', '"!db":"./') });
      expect(await listed(project, flags)).toEqual(['b']);
    });

    test("does so under -o, beside a project's own extractor", async () => {
      const project = new Project(version, {
        ...files,
        'own.js': `exports.extract = (code, path, jests) => jests(code);`,
        'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter({ dependencyExtractor: './own.js' }, { fixtureEnv: ${JSON.stringify(DB)} });`,
      });
      project.commit();
      project.write({ 'helper.js': '// changed' });
      expect(await listed(project, ['-o'])).toEqual(['a']);
    });
  });
});

test('two projects share what fixtureEnv starts', async () => {
  const project = { preset: 'jest-jupiter', transform: {}, testEnvironmentOptions: { jupiter: { fixtureEnv: DB } } };
  const config = { projects: ['a', 'b'].map((displayName) => ({ ...project, displayName })) };
  const { json, events } = await run('30', {
    'fixtures.js': FIXTURES,
    'a.test.js': tagged('db'),
    'jest.config.json': JSON.stringify(config),
  });
  expect([json.numPassedTests, events]).toEqual([2, ['environment', 'open', 'close']]);
});
