// Each of these is a way in which a failure could turn into a pass or a skip, or a pass into a failure.
const { failures, IMPORTS, run, VERSIONS } = require('../../../helpers/project');

const HELPERS = `
const fail = (message) => { throw new Error(message); };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const own = inject(testContext);`;

const SUITES = {
  mock: `test('deep mock', () => { const mock = new Proxy({}, { get: (_, key) => (typeof key === 'symbol' && Symbol.keyFor(key)?.includes('abort') ? mock : undefined) }); throw mock; });`,
  uncaught: `test.failing('uncaught', [own], async () => { setTimeout(() => fail('x')); await sleep(20); });`,
  handler: `test('handler', [extendWith({ name: 'x', handleTestError() {} })], () => { expect(1).toMatchInlineSnapshot('2'); fail('x'); });`,
  before: `beforeAll(() => expect(1).toMatchInlineSnapshot('2')); test('earlier mismatch', [retry(1)], () => {});`,
  hook: `beforeEach(() => expect(1).toMatchInlineSnapshot('2')); test('hook mismatch', [expectedToFail()], () => fail('x'));`,
  timeout: `afterEach(() => abort('why')); test('timeout, then abort', (done) => {}, 20);`,
  twice: `test('done twice', [own], (_, done) => { Promise.resolve().then(() => { done(); done(); }).catch(() => {}); });`,
  retried: `test('failure, then abort', [retry(1)], () => (currentTest().attempt === 1 ? fail('x') : abort('why')));`,
  strict: `jest.retryTimes(1); test.skip('skipped', () => {}); test('failOnSkip', [dependsOn('skipped')], () => {});`,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe("only a test's own errors are swallowed, inverted or retried away", () => {
    let result;
    beforeAll(async () => {
      const files = Object.entries(SUITES).map(([name, source]) => [`${name}.test.js`, IMPORTS + HELPERS + source]);
      result = await run(version, Object.fromEntries(files), { args: ['--ci'], settings: { failOnSkip: 'dependsOn' } });
    });

    test.each([
      ['a thrown mock that answers to the mark of an abort is no abort', 'deep mock'],
      ['test.failing does not invert an uncaught error', 'uncaught'],
      ['handleTestError does not swallow a snapshot mismatch', 'handler'],
      ['retry does not clear a snapshot mismatch in beforeAll', 'earlier mismatch'],
      ['expectedToFail does not invert a snapshot mismatch in beforeEach', 'hook mismatch'],
      ['an abort in afterEach does not hide a timeout', 'timeout, then abort'],
      ['a second call of done fails the test, even when its error is caught', 'done twice'],
      ['an abort in a retry does not hide the failure before it', 'failure, then abort'],
      ['jest.retryTimes does not clear a failure from failOnSkip', 'failOnSkip'],
    ])('%s', (_, name) => {
      expect(result.tests[name].status).toBe('failed');
    });

    test('every test is reported, and all but the skipped one fail', () => {
      expect(result.list.filter(({ status }) => status !== 'failed').map(({ title }) => title)).toEqual(['skipped']);
      expect(result.list).toHaveLength(10);
    });
  });

  test.each([
    [
      'after an abort',
      `test('a', () => { setTimeout(() => fail('late'), 5); abort('why'); }); test('b', () => sleep(50));`,
    ],
    [
      'beside a concurrent retry',
      `test.concurrent('a', [retry(1)], () => sleep(50)); test.concurrent('b', [own], async () => { setTimeout(() => fail('late')); await sleep(20); });`,
    ],
  ])('an uncaught error %s fails the run', async (_, suite) => {
    expect(failures(await run(version, HELPERS + suite))).toEqual([expect.stringContaining('late')]);
  });
});
