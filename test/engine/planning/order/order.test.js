const { IMPORTS, run, VERSIONS } = require('../../../helpers/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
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
