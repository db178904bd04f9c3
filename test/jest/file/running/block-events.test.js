const { Project, run, VERSIONS } = require('../../../helpers/project');

describe.each(VERSIONS)('with more cases than circus can nest, on Jest %s', (version) => {
  const SUITE = `
      describe('block', () => { test('many', [rangeSource(0, 150_000), disabledIfArguments((n) => n > 0)], () => {}); test('last', () => {}); });`;
  let result;
  beforeAll(async () => {
    result = await new Project(version, SUITE).command(['--verbose=false']);
  });

  test('every test is counted', () => {
    expect(result.stderr).toContain('Tests:       149999 skipped, 2 passed, 150001 total');
  });

  test('a case keeps the names of its blocks', () => {
    expect(result.stderr).toContain('block › many › [2] 1');
  });

  test('the run succeeds', () => {
    expect(result.code).toBe(0);
  });
});

describe('when Jest 30 retries a whole block', () => {
  const SUITE = `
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
    });`;
  let result;
  beforeAll(async () => {
    result = await run('30', SUITE);
  });

  test("each test has the outcome of the block's last attempt, even one that a dependency had skipped", () => {
    expect(result.outcomes).toEqual({
      'down t': 'failed',
      'back t': 'passed',
      'depends a': 'passed',
      'depends b': 'passed',
    });
  });

  test("an extension's beforeAll runs again, and the hooks run only once it has passed", () => {
    expect(result.events).toEqual(['down', 'down', 'back', 'back', 'hook', 'a', 'a']);
  });
});
