const { run } = require('../../../helpers/project');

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
