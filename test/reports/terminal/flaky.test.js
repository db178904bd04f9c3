const { pageData } = require('../../helpers/page-data');
const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');
const { BASE, wrapped } = require('../../helpers/report-projects');

const FLAKY = {
  retry: `${IMPORTS} test('a', [retry(1)], () => expect(currentTest().attempt).toBe(2));`,
  'jest.retryTimes': `jest.retryTimes(1); let tries = 0; test('a', () => expect(++tries).toBe(2));`,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  test.each(Object.keys(FLAKY))('a pass after %s fails the run, which names the test', async (way) => {
    const project = new Project(version, { 'a.test.js': FLAKY[way] });
    const { code, json, stderr } = await project.jest([], { JUPITER_FAIL_ON_FLAKY: '1', JUPITER_HTML: 'r.html' });
    expect([code, json.success, json.numPassedTests]).toEqual([1, false, 1]);
    expect(stderr).toMatch(
      /a.test.js:1 {2}a \(passed on attempt 2\)[^]*fails under failOnFlaky: 1 test passed only after a retry/,
    );
    expect(pageData(project.read('r.html'))).toMatchObject({
      fails: true,
      failures: [expect.stringContaining('failOnFlaky')],
    });
  });
});

test('only the flaky tests of a project that sets it count', async () => {
  const strict = `{ ${BASE}, testMatch: ['**/steady.test.js'], testEnvironmentOptions: { jupiter: { failOnFlaky: true } } }`;
  const project = new Project('30', {
    'flaky.test.js': FLAKY.retry,
    'steady.test.js': `${IMPORTS} test('b', [retry(1)], () => {});`,
    ...wrapped(`{ projects: [${strict}, { ${BASE}, testMatch: ['**/flaky.test.js'] }] }`),
  });
  expect(await project.command(['-i'])).toMatchObject({ code: 0, stderr: expect.stringContaining('Flaky: 1 test') });
  expect((await project.command(['-i', '--fail-on-flaky'])).code).toBe(1);
});

test.each(Object.keys(FLAKY))('without our reporter, a pass after %s fails its file', async (way) => {
  const project = new Project('30', { 'a.test.js': FLAKY[way], 'steady.test.js': `test('b', () => {});` });
  const { code, stderr } = await project.command(['-i', '--reporters=default', '--fail-on-flaky']);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/fails under failOnFlaky: "a" passed only[^]*Suites: 1 failed, 1 passed/),
  ]);
});

test('without our reporter, even a silent run says that strict checks nothing', async () => {
  const { stdout, stderr } = await new Project('30', { 'a.test.js': FLAKY.retry }).command([
    '--reporters=default',
    '--silent',
    '--strict',
  ]);
  expect(stdout + stderr).toContain('strict checks nothing, because --reporters has replaced');
});
