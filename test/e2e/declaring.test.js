const { failures, IMPORTS, run, VERSIONS } = require('../support/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('every modifier takes the list', async () => {
    const result = await run(
      version,
      `
      const t = [tag('t')];
      it('it', t, () => {});
      test.skip('skip', t, () => {});
      test.todo('todo', t);
      test.failing('failing', t, () => { throw new Error('expected'); });
      test.concurrent('concurrent', t, async () => {});
      test.concurrent.failing('concurrent failing', t, async () => { throw new Error('expected'); });
      test.each([[1, 2]])('each %i', [...t, inject(testContext)], (a, b, context, done) => {
        expect([a, b, context.arguments]).toStrictEqual([1, 2, [1, 2]]);
        done();
      });
      test.each\`\n a\n \${3}\`('table $a', t, ({ a }) => expect(a).toBe(3));
      test.each([1])('both %i', [...t, valueSource('x')], (a, b) => expect([a, b]).toEqual([1, 'x']));
      test.failing.each([1])('failing each %i', t, () => { throw new Error('expected'); });
      describe.each(['x'])('block %s', t, (x) => { test('inner', () => expect(x).toBe('x')); });
      describe.skip('skipped block', t, () => { test('inner', () => {}); });
      describe('annotated later', () => { globalThis.test('global', () => {}); annotate(...t); });`,
    );
    expect(failures(result)).toEqual([]);
    expect(result.list.map(({ fullName, status, jupiter }) => `${fullName}: ${status} ${jupiter.tags}`)).toEqual([
      'it: passed t',
      'skip: pending t',
      'todo: todo t',
      'failing: passed t',
      'concurrent: passed t',
      'concurrent failing: passed t',
      'each 1: passed t',
      'table 3: passed t',
      'both 1 [1] x: passed t',
      'failing each 1: passed t',
      'block x inner: passed t',
      'skipped block inner: pending t',
      'annotated later global: passed t',
    ]);
  });

  test('annotate in setupFilesAfterEnv reaches files that import nothing', async () => {
    const files = {
      'setup.js': `${IMPORTS} annotate(disabledIf(({ name }) => name === 'b'));`,
      'a.test.js': `test('a', () => {}); test('b', () => {});`,
    };
    expect((await run(version, files, { setupFilesAfterEnv: ['./setup.js'] })).outcomes).toEqual({
      a: 'passed',
      b: 'disabled',
    });
  });

  test('no hook of a disabled or broken block runs', async () => {
    const result = await run(
      version,
      `
      const hooks = (name) => [beforeAll, beforeEach, afterEach, afterAll].forEach((hook) => hook(() => trace(name)));
      for (const [name, condition] of [['off', disabled('off')], ['broken', enabledIf(() => { throw new Error('boom'); })]]) {
        describe(name, [condition], () => {
          hooks(name);
          test.todo('todo');
          test.concurrent('concurrent', async () => trace('concurrent'));
          describe('nested', () => { hooks('nested'); test('deep', [methodSource(() => trace('source'))], () => {}); });
        });
      }
      describe('each off', () => { hooks('each off'); test('a', [disabled('off')], () => {}); });
      test('runs', () => trace('runs'));`,
    );
    expect(result.events).toEqual(['runs']);
    expect(Object.values(result.outcomes)).toEqual([
      ...Array(3).fill('disabled'),
      ...Array(3).fill('failed'),
      'disabled',
      'passed',
    ]);
    expect(result.errors['broken nested deep']).toMatch(/enabledIf failed: boom\n.*a\.test\.js:3/);
  });

  test("misuse, failures and locations are at the user's line", async () => {
    const lines = {
      os: `test('a', [enabledOnOs('linx')], () => {});`,
      uncalled: `test('a', [disabled], () => {});`,
      target: `describe('a', [inject(tempDir)], () => {});`,
      unlisted: `test('a', tag('x'), () => {});`,
      late: `test('a', () => {}, [tag('x')]);`,
      source: `annotate(valueSource(1));`,
      async: `describe('a', [methodSource(async () => [1])], () => {});`,
      missing: `test('a', [tag('x')]);`,
      assumption: `assumeTrue(false);`,
      empty: `test('a', [methodSource(() => [])], () => {});`,
      hanging: `test('a', [enabledIf(() => new Promise(() => {}))], () => {});`,
      assertion: `test('a', [valueSource(1), inject(tempDir)], (n) => expect(n).toBe(2));`,
      timeout: `test('a', [valueSource(1)], () => new Promise(() => {}), 10);`,
      parameters: `test('a', [valueSource(1)], (a, b, c) => {});`,
    };
    const files = Object.fromEntries(
      Object.entries(lines).map(([name, line]) => [`${name}.test.js`, `${IMPORTS}\n${line}`]),
    );
    const result = await run(version, files, { args: ['--testLocationInResults'], settings: { conditionTimeout: 20 } });
    expect(result.files).toHaveLength(Object.keys(lines).length);
    for (const { message } of result.files) {
      expect(message).toContain('> 2 |');
      expect(message).not.toMatch(/^ +at .*jest-jupiter/m);
    }
    // The last is the timeout, for which Jest gives no location to plain tests either.
    expect(result.list.map(({ location }) => location)).toEqual([...Array(4).fill({ line: 2, column: 1 }), null]);
  });

  const UNDISTURBED = `
    test('a', [enabledIfEnv('FROM_SETUP', /^y/), enabledIfCommand('node'), csvFileSource('./d.csv', { types: ['date', 'json'] }), inject(tempDir), retry(1, { delay: 1 })], (date, json, dir) => {
      const { expect } = require('@jest/globals');
      expect([date.getTime(), json, typeof dir, currentTest().attempt]).toStrictEqual([86400000, { a: [] }, 'string', 2]);
      expect(currentTest().now().getFullYear()).toBeGreaterThan(2000);
    });
    test('b', [methodSource('./rows#rows'), enabledIf(() => Promise.resolve(true))], (n) => assumeTrue(n === 1));
    test('c', [enabledIf(() => new Promise(() => {}))], () => {});`;

  test.each([
    ['fake timers', `jest.useFakeTimers({ now: 0 });`, {}],
    [
      'mocked modules',
      `jest.mock('fs'); jest.mock('node:fs'); jest.mock('path'); jest.mock('./rows');`,
      { resetModules: true, resetMocks: true },
    ],
    ['automock', '', { automock: true }],
    ['automock with patterns of its own', '', { automock: true, unmockedModulePathPatterns: ['trace'] }],
    ['enableAutomock', 'jest.enableAutomock();', {}],
    ['no globals', '', { injectGlobals: false }],
    ['an import from setupFiles', '', { setupFiles: ['./env.js', 'jest-jupiter'] }],
  ])('the sandbox does not disturb us: %s', async (_, start, config) => {
    const files = {
      'env.js': `process.env.FROM_SETUP = 'yes';`,
      'd.csv': '1970-01-02,"{""a"":[]}"\n',
      'rows.js': 'exports.rows = () => [1, 2];',
      'a.test.js': start + IMPORTS + UNDISTURBED,
    };
    const result = await run(version, files, {
      setupFiles: ['./env.js'],
      settings: { conditionTimeout: 200 },
      ...config,
    });
    expect(failures(result)).toEqual([
      expect.stringContaining('c: Error: The condition enabledIf failed: it timed out'),
    ]);
    expect(Object.values(result.outcomes)).toEqual(['passed', 'passed', 'aborted', 'failed']);
  });

  test('nothing of ours keeps a finished sandbox alive', async () => {
    const suite = `${IMPORTS} test('a', [valueSource({}), inject(tempDir), enabledIfCommand('node')], () => {}); test.skip('b', () => {});`;
    const result = await run(version, { 'a.test.js': suite, 'b.test.js': suite }, { args: ['--detectLeaks'] });
    expect(result.json).toMatchObject({ success: true, numPassedTests: 2 });
  });
});
