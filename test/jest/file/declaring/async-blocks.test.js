const { failures, IMPORTS, Project, run, VERSIONS } = require('../../../helpers/project');

const LATER = `const later = (...rows) => methodSource(async () => { trace('source ' + rows); await new Promise((go) => setTimeout(go, 5)); return rows; });`;
const NOW = `const later = (...rows) => valueSource(...rows);`;

const BLOCK = `
  test('before', () => trace('before'));
  describe('shop', [later('de', 'ch'), displayNames((name) => name.replace('shop', 'store')), caseTitle('{displayName} {0}')], (land) => {
    annotate(tag(land));
    beforeAll(() => trace('open ' + land));
    afterEach(() => trace('tidy ' + land));
    test('snapshot', () => expect(land).toMatchSnapshot());
    test('cases', [valueSource(1, 2), tag('edge')], (n) => expect(land + n).toMatchSnapshot());
    test.each([1])('each %i', () => trace('each'));
    test.concurrent('concurrent', async () => {});
    test('flaky', [retry(1)], () => expect(currentTest().attempt).toBe(2));
    test.todo('to do');
    describe('till', [later(land + '!')], (till) => { test('rings', () => trace(till)); });
  });
  test('after', () => trace('after'));`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('a block with an async source', () => {
    const suites = {
      whole: BLOCK,
      focused: BLOCK.replace("test('rings'", "test.only('rings'"),
      'focused-block': BLOCK.replace("describe('shop'", "describe.only('shop'"),
      'focused-elsewhere': BLOCK.replace("test('after'", "test.only('after'"),
    };
    const projectOf = (source) =>
      new Project(
        version,
        Object.fromEntries(Object.entries(suites).map(([name, text]) => [`${name}.test.js`, IMPORTS + source + text])),
      );
    let waiting, direct;
    beforeAll(() => {
      [waiting, direct] = [LATER, NOW].map(projectOf);
    });

    test.each([
      ['with .only anywhere', ['--testLocationInResults', '--ci=false', '-u'], {}],
      ['under -t', ['whole', '-t', 'ch till .* rings'], {}],
      ['under a filter for tags inside it', ['whole'], { JUPITER_TAGS: 'ch & edge' }],
    ])('runs as one with a synchronous source does, %s', async (_, args, env) => {
      const seen = async (project) => {
        const result = await project.jest(args, env);
        expect(failures(result)).toEqual([]);
        expect(result.json.numPassedTests).toBeGreaterThan(0);
        return {
          tests: result.list.map(({ fullName, status, location, jupiter }) => [
            fullName,
            status,
            location,
            jupiter?.tags,
          ]),
          // Jest may take the files in any order.
          events: result.events.filter((event) => !event.startsWith('source')).sort(),
          snapshots: project.read('__snapshots__/whole.test.js.snap'),
        };
      };
      expect(await seen(waiting)).toEqual(await seen(direct));
    });

    test('has its tests in a plan', async () => {
      const [actual, expected] = await Promise.all([waiting, direct].map((each) => each.command(['plan', 'whole'])));
      expect(actual.stdout).toContain('rings');
      expect(actual.stdout).toBe(expected.stdout);
    });
  });

  test('an async function is not called for a block that is disabled, skipped or ruled out by its own tags', async () => {
    const { events, outcomes } = await run(
      version,
      `${LATER} const body = () => { test('t', [tag('inner')], () => {}); };
      describe('disabled', [disabled('why'), later(1)], body);
      describe('outer', [enabledIf(async () => false)], () => { describe('inner', [later(2)], body); });
      describe.skip('skipped', [later(3)], body);
      describe('slow', [tag('slow'), later(4)], body);
      describe('runs', [later(5)], body);`,
      { env: { JUPITER_TAGS: '!slow' } },
    );
    expect(events).toEqual(['source 5']);
    expect(outcomes).toEqual({
      'disabled (no cases)': 'disabled',
      'outer inner (no cases)': 'disabled',
      'skipped (no cases)': 'disabled',
      'slow (no cases)': 'deselected',
      'runs [1] 5 t': 'passed',
    });
  });

  describe('a disabled block, in which a filter might have chosen a test,', () => {
    const files = {
      'list.txt': 'db [1] 1 saves',
      'a.test.js': `${IMPORTS} ${LATER}
        describe('db', [enabledIfEnv('DB'), later(1)], () => { test('saves', [tag('slow')], () => {}); });`,
    };

    test.each([
      [{ JUPITER_TAGS: 'slow' }, 'disabled', 0],
      [{ JUPITER_TAGS: 'slow', JUPITER_FAIL_ON_SKIP: 'enabledIfEnv' }, 'failed', 1],
      [{ JUPITER_TEST_LIST: 'list.txt' }, 'disabled', 0],
    ])('under %j is %s', async (env, outcome, code) => {
      const result = await run(version, files, { env });
      expect(result).toMatchObject({ outcomes: { 'db (no cases)': outcome }, code });
      expect(result.stderr).not.toContain('list.txt');
    });

    test('under -t gets a notice', async () => {
      const { stderr } = await run(version, files, { args: ['-t', 'saves'] });
      expect(stderr).toContain(
        'could not look at the tests of "db". It is skipped: environment variable DB is not set',
      );
    });
  });

  test('a source may be any kind of async, and use a fixture, under fake timers too', async () => {
    const { outcomes, events } = await run(
      version,
      `const db = fixture({ name: 'db', scope: 'file', setup: ({ onClose }) => (onClose(() => trace('closed')), ['row']) });
      const body = (value) => { test('t', () => trace(value)); };
      describe('promise', [methodSource(() => Promise.resolve(['a']))], body);
      describe('generator', [methodSource(async function* () { yield 'b'; })], body);
      describe('product', [cartesian(methodSource(async () => ['c']), valueSource(1))], body);
      describe('fixture', [methodSource(async ({ use }) => use(db))], body);`,
      { fakeTimers: { enableGlobally: true } },
    );
    expect([Object.values(outcomes), events]).toEqual([Array(4).fill('passed'), ['a', 'b', 'c', 'row', 'closed']]);
  });

  describe('a source that gives no rows', () => {
    const suite = (sources) => `${IMPORTS}
      for (const [name, source] of Object.entries(${sources}))
        describe(name, [methodSource(source, { allowEmpty: name === 'allowed' })], (n) => { test('t', () => expect(n).toMatchSnapshot()); });
      test('other', () => {});`;
    const NAMES = ['rejects', 'hangs', 'empty', 'allowed', 'aborts'];
    let project, before, result;
    beforeAll(async () => {
      const working = `{ ${NAMES.map((name) => `${name}: async () => [1]`)} }`;
      project = new Project(version, { 'a.test.js': suite(working) }, { settings: { sourceTimeout: 500 } });
      await project.jest(['-u']);
      before = project.read('__snapshots__/a.test.js.snap');
      project.write({
        'a.test.js':
          suite(`{ rejects: () => Promise.reject(new Error('no database')), hangs: () => new Promise(() => {}),
          empty: async () => [], allowed: async () => [], aborts: async () => abort('offline') }`),
      });
      result = await project.jest(['-u']);
    });

    test('fails or skips its block alone', () => {
      expect(Object.values(result.outcomes)).toEqual(['failed', 'failed', 'failed', 'disabled', 'aborted', 'passed']);
      expect(Object.values(result.errors).slice(0, 3)).toEqual(
        ['no database', '500 ms', 'gave no cases'].map((part) => expect.stringContaining(part)),
      );
    });

    test("leaves the block's snapshots under -u", () => {
      expect(before.match(/^exports/gm)).toHaveLength(NAMES.length);
      expect(project.read('__snapshots__/a.test.js.snap')).toBe(before);
    });

    test('fails a run of one test that is named as being in it', async () => {
      const { code, outcomes } = await project.jest(['-t', '^rejects t$']);
      expect([code, Object.values(outcomes).filter((outcome) => outcome === 'failed')]).toEqual([1, ['failed']]);
    });

    test('gets a notice where a filter might have chosen one of its tests', async () => {
      const { stderr } = await project.jest(['-t', '^rej.* t$']);
      expect(stderr.match(/could not look at the tests of "\w+"/g)).toEqual([
        'could not look at the tests of "rejects"',
      ]);
    });
  });

  test("an error in the block's function fails the file, and a fixture of its source is closed", async () => {
    const { files, events } = await run(
      version,
      `const db = fixture({ name: 'db', scope: 'file', setup: ({ onClose }) => (onClose(() => trace('closed')), [1]) });
      describe('block', [methodSource(async ({ use }) => use(db))], () => { throw new Error('in the body'); });`,
    );
    expect([files[0].message, events]).toEqual([expect.stringMatching(/in the body[^]*a\.test\.js:2/), ['closed']]);
  });
});
