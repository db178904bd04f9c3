// What a test file or its configuration does to the sandbox must not reach our code.
const { failures, IMPORTS, run, VERSIONS } = require('../../helpers/project');

const UNDISTURBED = `
    test('a', [enabledIfEnv('FROM_SETUP', /^y/), enabledIfCommand('node'), csvFileSource('./d.csv', { types: ['date', 'json'] }), inject(tempDir), retry(1, { delay: 1 })], (date, json, dir) => {
      const { expect } = require('@jest/globals');
      expect([date.getTime(), json, typeof dir, currentTest().attempt]).toStrictEqual([86400000, { a: [] }, 'string', 2]);
      expect(currentTest().now().getFullYear()).toBeGreaterThan(2000);
    });
    test('b', [methodSource('./rows#rows'), enabledIf(() => Promise.resolve(true))], (n) => assumeTrue(n === 1));
    test('c', [enabledIf(() => new Promise(() => {}))], () => {});`;

const SPY = `for (const name of ['readFileSync', 'mkdtempSync']) jest.spyOn(require('fs'), name).mockReturnValue('{"a":1}'); afterAll(() => jest.restoreAllMocks());`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each([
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
  ])('with %s', (_, start, config) => {
    let result;
    beforeAll(async () => {
      const files = {
        'env.js': `process.env.FROM_SETUP = 'yes';`,
        'd.csv': '1970-01-02,"{""a"":[]}"\n',
        'rows.js': 'exports.rows = () => [1, 2];',
        'a.test.js': start + IMPORTS + UNDISTURBED,
      };
      result = await run(version, files, {
        setupFiles: ['./env.js'],
        settings: { conditionTimeout: 200 },
        ...config,
      });
    });

    test('conditions, sources, fixtures, retries and assumptions work', () => {
      expect(Object.values(result.outcomes)).toEqual(['passed', 'passed', 'aborted', 'failed']);
    });

    test('a condition that hangs times out, and nothing else fails', () => {
      expect(failures(result)).toEqual([
        expect.stringContaining('c: Error: The condition enabledIf failed: it timed out'),
      ]);
    });
  });

  test('a spy on fs does not reach the loading of our code', async () => {
    const plain = await run(version, { 'a.test.js': `${SPY} test('a', () => {}); test.skip('b', () => {});` });
    expect([failures(plain), plain.outcomes]).toEqual([[], { a: 'passed', b: 'pending' }]);
  });

  test('a spy on fs does not reach the files that we read and make', async () => {
    const source = `${IMPORTS}${SPY} test('a', [enabledOnNode('>1'), csvFileSource('./d.csv'), inject(tempDir)], (cell, dir) => expect(dir).toContain('jupiter-'));`;
    expect((await run(version, { 'a.test.js': source, 'd.csv': 'x' })).outcomes).toEqual({ 'a [1] x': 'passed' });
  });

  test('nothing of ours keeps a finished sandbox alive', async () => {
    const suite = `${IMPORTS} test('a', [valueSource({}), inject(tempDir), enabledIfCommand('node')], () => {}); test.skip('b', () => {});`;
    // Measuring coverage keeps every function alive.
    const result = await run(
      version,
      { 'a.test.js': suite, 'b.test.js': suite },
      { args: ['--detectLeaks'], env: { NODE_V8_COVERAGE: '' } },
    );
    expect(result.json).toMatchObject({ success: true, numPassedTests: 2 });
  });
});
