const { IMPORTS, Project, run, VERSIONS } = require('../support/project');

describe('the line after @tags', () => {
  const DOCBLOCKS = {
    prose: ['/**\n * @tags fast\n * Unlike the slow suite\n */', ['fast']],
    'prose after the opening line': ['/** @tags fast\n * not slow at all */', ['fast']],
    'prose with no stars': ['/*\n  @tags fast\n  not slow at all\n*/', ['fast']],
    'an address': ['/**\n * @tags fast\n * https://example.com/slow\n */', ['fast']],
    'a line after a comma': ['/**\n * @tags fast,\n * db api\n */', ['fast', 'db', 'api']],
    'an indented line': ['/**\r\n * @tags fast\r\n *   db api\r\n * and slow prose\r\n */', ['fast', 'db', 'api']],
    'a remark after a dash': ['/** @tags fast db - not slow */', ['fast', 'db']],
    'one word': ['/**\n * @tags\n * fast\n * db // not slow\n */', ['fast', 'db']],
    'a list': ['/**\n * @tags fast\n * db, api\n *\n * slow\n * @see slow\n */', ['fast', 'db', 'api']],
  };
  let result;
  beforeAll(async () => {
    const files = Object.entries(DOCBLOCKS).map(([name, [docblock]]) => [
      `${name}.test.js`,
      `${docblock}\ntest('${name}', () => {});`,
    ]);
    const unloaded = { 'unloaded.test.js': '/**\n * @tags slow\n * takes a while\n */' };
    result = await run('30', { ...Object.fromEntries(files), ...unloaded }, { env: { JUPITER_TAGS: '!slow' } });
  });

  test.each(Object.entries(DOCBLOCKS))('is read rightly when it is %s', (name, [, tags]) => {
    expect(result.tests[name].jupiter).toEqual({ outcome: 'passed', tags });
  });

  test('a remark on the line of @tags itself gets a notice', () => {
    expect(result.stderr).toContain('the text after the dash in @tags, "not slow", is read as prose');
  });

  test('gets a notice when it is prose, even in a file that is not loaded', () => {
    expect(result.stderr.match(/^.*(?=\.test\.js: the line after @tags, ".*", is read as prose)/gm)).toEqual([
      'an address',
      'an indented line',
      'prose after the opening line',
      'prose with no stars',
      'prose',
      'unloaded',
    ]);
  });
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('an assumption whose error is caught', () => {
    let result, notices;
    beforeAll(async () => {
      const suite = `
        const swallow = (reason) => { try { abort(reason); } catch {} };
        swallow('at the top');
        test('toThrow', () => { expect(() => assumeTrue(false, 'no vault')).toThrow(); });
        test('rejects', () => expect((async () => assumeFalse(true, 'no key'))()).rejects.toThrow());
        test('with a fixture', [inject(tempDir)], () => swallow('no disk'));
        test.concurrent('concurrent', async () => { await null; swallow('no time'); });
        test('source', [methodSource(() => (swallow('no rows'), [1]))], () => {});
        describe('hooks', () => {
          beforeAll(() => swallow('no server'));
          beforeEach(() => swallow('no session'));
          test('inside', () => {});
        });
        test('heeded', () => abort('heeded in a test'));
        test('heeded source', [methodSource(() => abort('heeded in a source'))], () => {});
        describe('heeded hook', () => { beforeAll(() => abort('heeded in a hook')); test('a', () => {}); });
        describe('heeded extension', [extendWith({ name: 'x', beforeAll: () => abort('heeded in an extension') })], () => { test('a', () => {}); });`;
      result = await run(version, suite);
      notices = result.stderr.match(/(?<=^a\.test\.js: ).* although an assumption failed: [^.]*/gm);
    });

    test('does not change the result', () => {
      expect([result.code, result.outcomes.toThrow]).toEqual([0, 'passed']);
    });

    test('is named in the summary with its reason, and no other is', () => {
      expect(notices.map((notice) => notice.replace(' although an assumption failed', '')).sort()).toEqual([
        '"concurrent" passed: no time',
        '"hooks inside" passed: no session',
        '"rejects" passed: no key',
        '"toThrow" passed: no vault',
        '"with a fixture" passed: no disk',
        'the file went on past line 2: at the top',
        'the file went on past line 2: no rows',
        'the file went on past line 2: no server',
      ]);
    });
  });

  test('repeated beside another source is an error that points to cartesian', async () => {
    const { errors, events } = await run(
      version,
      `const body = (value) => trace(value);
      test('beside', [repeated(3), valueSource('a')], body);
      test('guarded', [valueSource('a'), when(true, repeated(3))], body);
      test('beside no rows', [repeated(3), methodSource(() => [], { allowEmpty: true })], body);
      test('in one factor', [cartesian(compose(repeated(3), valueSource('a')), valueSource(1))], body);
      describe('block', [repeated(3), valueSource('a')], (value) => { test('a', () => body(value)); });`,
    );
    expect(events).toEqual([]);
    expect(Object.values(errors)).toEqual(
      Array(5).fill(expect.stringMatching(/write cartesian\(\w+Source\(...\), repeated/)),
    );
  });
});

describe('quotes that the shell left', () => {
  const project = new Project(
    '30',
    `test('smoke', [tag('smoke'), enabledOnOs('windows')], () => {}); test('other', [enabledIfEnv('UNSET')], () => {});`,
    { settings: { profiles: { ci: { tags: 'smoke' } } } },
  );
  const planOf = async (args, env) => (await project.command(['plan', ...args], env)).stdout;

  test.each([
    ['a flag', ['--tags', "'smoke'", "'-Dos.name=windows'"], {}],
    ['a profile', ["--profile='ci'", '-D', "'os.name=windows'"], {}],
    ['variables', [], { JUPITER_TAGS: '"smoke"', JUPITER_PROPERTIES: `'{"os.name":"windows"}'` }],
    ["PowerShell's halves of -D", ['--tags', 'smoke', '-Dos', '.name=windows'], {}],
  ])('are removed from %s', async (_, args, env) => {
    expect(await planOf(args, env)).toContain('2 tests: 1 would run, 0 disabled, 1 deselected');
  });

  test('are removed from each pattern and from a path', async () => {
    const { code } = await project.command([
      '--fail-on-skip',
      "'disabled'",
      '--fail-on-skip',
      "'enabledIfEnv'",
      '--report-json',
      "'r.json'",
    ]);
    expect(code).toBe(1);
    expect((await project.command(['audit', "'r.json'", '--allow', "'enabled*'"])).code).toBe(0);
  });

  test('are an error when the shell has cut the value at a space', async () => {
    expect(await project.command(['--tags', "'smoke"])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/the value of --tags starts with a ' .* double quotes/),
    });
  });
});

test.each([
  [
    'a test in a block',
    `describe('a', [rangeSource(0, 600), opens], () => { test('b', [rangeSource(0, 1000)], () => {}); });`,
    ['closed'],
  ],
  [
    'a block in a block',
    `describe('a', [rangeSource(0, 600)], () => { describe('b', [rangeSource(0, 1000)], () => { test('c', () => {}); }); });`,
    [],
  ],
])('a file whose sources multiply past its limit is refused: %s', async (_, suite, events) => {
  const opens = `const opens = enabledIf((context) => (context.parent.kind === 'file' && context.onClose(() => trace('closed')), true));`;
  const snapshot = '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`a 1`] = `1`;\n';
  const files = {
    'a.test.js': `${IMPORTS} ${opens} test('plain', () => trace('ran')); ${suite}`,
    '__snapshots__/a.test.js.snap': snapshot,
  };
  const project = new Project('30', files, { settings: { maxCases: 1000 } });
  const result = await project.jest(['-u'], { NODE_OPTIONS: '--max-old-space-size=1024' });
  expect([result.code, result.events]).toEqual([1, events]);
  expect(result.stderr).toMatch(/past the limit of 500000 cases.*set maxCases above that limit/);
  expect(project.read('__snapshots__/a.test.js.snap')).toBe(snapshot);
});
