// Each of these is a way in which a failure could turn into a pass or a skip, or a pass into a failure.
const { failures, IMPORTS, run, VERSIONS } = require('../support/project');

const HELPERS = `
const fail = (message) => { throw new Error(message); };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const own = inject(testContext);`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('a spy on fs reaches neither our loading nor our files', async () => {
    const spy = `for (const name of ['readFileSync', 'mkdtempSync']) jest.spyOn(require('fs'), name).mockReturnValue('{"a":1}'); afterAll(() => jest.restoreAllMocks());`;
    const plain = await run(version, { 'a.test.js': `${spy} test('a', () => {}); test.skip('b', () => {});` });
    expect([failures(plain), plain.outcomes]).toEqual([[], { a: 'passed', b: 'pending' }]);
    const source = `${IMPORTS}${spy} test('a', [enabledOnNode('>1'), csvFileSource('./d.csv'), inject(tempDir)], (cell, dir) => expect(dir).toContain('jupiter-'));`;
    expect((await run(version, { 'a.test.js': source, 'd.csv': 'x' })).outcomes).toEqual({ 'a [1] x': 'passed' });
  });

  test('only its own errors are swallowed, inverted or retried away', async () => {
    const suites = {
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
    const files = Object.entries(suites).map(([name, source]) => [`${name}.test.js`, IMPORTS + HELPERS + source]);
    const { list } = await run(version, Object.fromEntries(files), {
      args: ['--ci'],
      settings: { failOnSkip: 'dependsOn' },
    });
    expect(list.filter(({ status }) => status !== 'failed').map(({ title }) => title)).toEqual(['skipped']);
    expect(list).toHaveLength(10);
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

  test('an abort in a callback is neither a pass nor retried', async () => {
    const { outcomes, events } = await run(
      version,
      `
      const body = (done) => { trace('ran'); setTimeout(() => abort('why')); };
      test('expected', [expectedToFail()], body, 50);
      test('retried', [retry(2)], body, 50);
      describe('hook', () => { beforeEach(body, 50); test('a', () => {}); });`,
    );
    expect([Object.values(outcomes), events.length]).toEqual([['aborted', 'aborted', 'aborted'], 3]);
  });

  test('a skip that jest.retryTimes has made needless is pointed out', async () => {
    const suite = (list) => `${IMPORTS} jest.retryTimes(1);
      describe('x', [${list.block ?? ''}], () => { test('a', () => expect(currentTest().attempt).toBe(2)); test('b', [${list.test ?? ''}], () => {}); });`;
    const { stderr } = await run(version, {
      'a.test.js': suite({ block: 'stepwise()' }),
      'b.test.js': suite({ test: `dependsOn('a')` }),
    });
    expect(stderr.match(/"x b" was skipped for a failure that jest.retryTimes later made good/g)).toHaveLength(2);
  });
});

test("Jest 30's retry of a whole block asks its extensions, hooks and dependencies again", async () => {
  const { outcomes, events } = await run(
    '30',
    `
    const flaky = (times, name) => () => { trace(name); if (times-- > 0) throw new Error(name); };
    for (const [name, times] of [['down', 9], ['back', 1]]) describe(name, [extendWith({ name, beforeAll: flaky(times, name) })], () => {
      jest.retryTimes(1, { entireDescribe: true });
      beforeEach(() => trace('hook'));
      test('t', () => {});
    });
    describe('depends', () => {
      jest.retryTimes(1, { entireDescribe: true });
      test('a', flaky(1, 'a'));
      test('b', [dependsOn('a')], () => {});
    });`,
  );
  expect(outcomes).toEqual({ 'down t': 'failed', 'back t': 'passed', 'depends a': 'passed', 'depends b': 'passed' });
  expect(events).toEqual(['down', 'down', 'back', 'back', 'hook', 'a', 'a']);
});
