const { once } = require('node:events');
const { createServer } = require('node:net');
const { failures, IMPORTS, Project, run, until, VERSIONS } = require('../support/project');

const TAGGED = {
  'a.test.js': `${IMPORTS}
    test('fast', [tag('fast')], () => trace('fast'));
    describe('db', [tag('db'), enabledIf(() => (trace('condition'), true)), when(() => (trace('when'), true), timeout(99))], () => {
      beforeAll(() => trace('hook'));
      test('rows', [methodSource(() => (trace('source'), [1]))], () => {});
    });`,
  'b.test.js': `/**\n * @tags db, slow\n */\ntrace('loaded'); test('slow', () => {});`,
};
const ran = ({ list }) => list.filter(({ status }) => status === 'passed').map(({ fullName }) => fullName);
const count = (text, part) => text.split(part).length - 1;

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('nothing of a deselected test is evaluated, and a ruled-out file is not loaded', async () => {
    const result = await run(version, TAGGED, { env: { JUPITER_TAGS: '!db' }, args: ['--workers'] });
    expect(result.events).toEqual(['fast']);
    expect(result.outcomes).toEqual({ fast: 'passed', 'db rows': 'deselected', '(file not loaded)': 'deselected' });
    expect(result.json).toMatchObject({ success: true, numPendingTests: 2 });
    expect(result.stderr).not.toContain('Skipped');
  });

  test.each([
    ['a variable', {}, { JUPITER_TAGS: 'a and b' }, 'Did you mean "a & b"?'],
    ['the config', { tags: 'a &' }, {}, 'bad tag expression in the Jest config, column 4'],
    ['a setting', { failOnSkips: 'x' }, {}, 'Did you mean "failOnSkip"?'],
    ['a profile', { profiles: { nightly: {} } }, { JUPITER_PROFILE: 'nigthly' }, 'Did you mean "nightly"?'],
    ['properties', {}, { JUPITER_PROPERTIES: '{"password": hunter2}' }, 'JUPITER_PROPERTIES is not valid JSON'],
  ])('a mistake in %s stops the run with one message', async (_, settings, env, message) => {
    const { stderr, code, events } = await run(version, TAGGED, { settings, env, args: ['--workers'] });
    expect([code, count(stderr, message), events]).toEqual([1, 1, []]);
    expect(stderr).not.toMatch(/hunter2|^\s+at /m);
  });

  test('selectsTag follows the config and its profiles', async () => {
    const setup = `require('./trace.cjs'); module.exports = () => trace('db ' + require('jest-jupiter/config').selectsTag('db'));`;
    const settings = { profiles: { quick: { tags: '!db' } } };
    const project = new Project(
      version,
      { 'a.test.js': `test('a', () => {});`, 'setup.js': setup },
      { globalSetup: './setup.js', settings },
    );
    expect((await project.jest()).events).toEqual(['db true']);
    expect((await project.jest([], { JUPITER_PROFILE: 'quick' })).events).toEqual(['db false']);
  });

  test('every variable works under projects, with workers and shards', async () => {
    const suite = `${IMPORTS} describe(require('path').basename(__dirname), () => {
      test('forced', [disabled(), enabledIfProperty('p', 'from env'), enabledIfProperty('q')], () => {});
      test('tagged', [tag('x')], () => {});
      test('unlisted', () => {});
      test('strict', [enabledIfEnv('NOPE')], () => {});
    });`;
    const names = ['one', 'two', 'three', 'four'];
    const options = { jupiter: { profiles: { ci: { properties: { q: true } } } } };
    const projects = names.map((name) => ({
      rootDir: name,
      preset: 'jest-jupiter',
      transform: {},
      testEnvironmentOptions: options,
    }));
    const project = new Project(version, {
      ...Object.fromEntries(names.map((name) => [`${name}/a.test.js`, suite])),
      'jest.config.json': JSON.stringify({ projects }),
      'list.txt': names.map((name) => `${name}\n${name} unlisted,no\n`).join(''),
    });
    const env = {
      JUPITER_TAGS: '!x',
      JUPITER_DEACTIVATE: 'disabled',
      JUPITER_FAIL_ON_SKIP: '*Env',
      JUPITER_PROPERTIES: '{"p":"from env"}',
      JUPITER_PROFILE: 'ci',
      JUPITER_TEST_LIST: 'list.txt',
      JUPITER_XML: 'out.xml',
    };
    const result = await project.jest(['--workers', '--shard=1/2'], env);
    expect(Object.values(result.outcomes)).toEqual(
      Array(2).fill(['passed', 'deselected', 'deselected', 'failed']).flat(),
    );
    expect(result.stdout + result.stderr).toContain('because the jest-jupiter reporter is not in use');
    expect(count((await project.jest([], { JUPITER_TAGS: '(' })).stderr, 'bad tag expression')).toBe(1);
  });
});

test('a flag beats a variable, then a profile, the config and the properties file', async () => {
  const keys = ['flag', 'variable', 'profile', 'config', 'file'];
  const from = (source) => Object.fromEntries(keys.slice(0, keys.indexOf(source) + 1).map((key) => [key, source]));
  const project = new Project(
    '30',
    {
      'jupiter.properties': keys.map((key) => `${key}=file\n`).join(''),
      'a.test.js': `${IMPORTS} for (const key of ${JSON.stringify(keys)}) test(key, [tag(key)], () => trace(${JSON.stringify(keys)}.map(currentTest().property)));`,
    },
    {
      settings: {
        tags: 'config',
        properties: from('config'),
        profiles: { p: { tags: 'profile', properties: from('profile') } },
      },
    },
  );
  const env = { JUPITER_TAGS: 'variable', JUPITER_PROPERTIES: JSON.stringify(from('variable')) };
  const viaCommand = (args, variables) => project.jest(args, variables, { viaCommand: true });
  const all = await viaCommand(['--profile', 'p', '--tags=flag', '-Dflag=flag'], env);
  expect([ran(all), all.events]).toEqual([['flag'], [keys.join()]]);
  expect(ran(await viaCommand(['--profile', 'p'], env))).toEqual(['variable']);
  expect(ran(await viaCommand(['--profile', 'p']))).toEqual(['profile']);
  expect(ran(await viaCommand([]))).toEqual(['config']);
  expect(ran(await viaCommand(['--tags', '']))).toEqual(keys);
});

test("JUnit's property deactivates, and a simulated host is announced", async () => {
  const project = new Project(
    '30',
    `test('a', [disabled(), enabledOnOs('aix'), enabledInNativeImage()], () => trace(OS.current()));`,
  );
  const args = ['-Djunit.jupiter.conditions.deactivate=dis*', '-Dos.name=AIX', '-D', 'native.image=true'];
  const { events, stderr } = await project.jest(args, { JUPITER_DEACTIVATE: 'other' }, { viaCommand: true });
  expect(events).toEqual(['aix']);
  expect(stderr).toContain('The host is simulated: os.name=aix, native.image=true.');
});

test('what matches nothing is said, in a full run alone', async () => {
  const project = new Project('30', { ...TAGGED, 'list.txt': 'fast\nfsat\n' });
  const env = {
    JUPITER_DEACTIVATE: 'enabledIff,enabledIf',
    JUPITER_FAIL_ON_SKIP: 'nothing,assumption',
    JUPITER_TEST_LIST: 'list.txt',
    JUPITER_TAG: 'x',
  };
  const { stderr } = await project.jest([], env);
  expect(stderr.match(/\S+: "\w+" matches no \w+/g)).toEqual([
    'deactivate: "enabledIff" matches no condition',
    'failOnSkip: "nothing" matches no condition',
    `${project.path('list.txt')}:2: "fsat" matches no test`,
  ]);
  expect(stderr).toContain('JUPITER_TAG is not a setting. Did you mean JUPITER_TAGS?');
  expect((await project.jest(['a.test'], env)).stderr).not.toContain('matches no');
  expect((await project.jest([], { JUPITER_TAGS: 'nope' })).stderr).toContain(
    'No test was selected by the tags "nope", so nothing ran.',
  );
});

test('an odd @tags docblock fails a file only in a project that uses tags', async () => {
  const project = new Project('30', { 'a.test.js': `/** @tags (legacy) */ test('a', () => {});` });
  const untouched = await project.jest();
  expect(untouched.code).toBe(0);
  expect(untouched.stderr).toContain('"(legacy)" cannot be a tag');
  expect(failures(await project.jest([], { JUPITER_TAGS: 'a' }))).toEqual([expect.stringContaining('cannot be a tag')]);
});

describe.each(VERSIONS)('probes on Jest %s', (version) => {
  let server, connections, files;
  beforeEach(async () => {
    connections = 0;
    server = createServer((socket) => ((connections += 1), socket.destroy())).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const suite = `${IMPORTS} test('a', [enabledIfReachable('127.0.0.1:${server.address().port}')], () => {});`;
    files = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`${n}.test.js`, suite]));
  });
  afterEach(() => server.close());

  test('are shared within a process', async () => {
    expect([(await run(version, files)).json.numPassedTests, connections]).toEqual([6, 1]);
    await run(version, files, { args: ['--workers'] });
    expect(connections).toBeLessThanOrEqual(3);
  });

  test('are made again in each run of watch mode, through our command', async () => {
    const project = new Project(version, { '1.test.js': files['1.test.js'] });
    const watching = project.start('jest-jupiter/build/entries/bin.js', ['--watchAll', '--runInBand']);
    try {
      await until(watching, (output) => output.includes('1 passed') && output.includes('Ran all'));
      await once(server.close(), 'close');
      project.write({ '1.test.js': `${files['1.test.js']}\n` });
      await until(watching, (output) => output.includes('is not reachable'));
    } finally {
      watching.child.kill();
    }
    await watching.finished;
    expect(watching.stderr).toContain('Skipped 1 test:');
  });
});
