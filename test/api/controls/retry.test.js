const { runTracedSuite } = require('../../helpers/traced-suite');
const { VERSIONS } = require('../../helpers/project');

const SUITE = `
      describe('hooked', () => {
        beforeEach(() => trace('before'));
        afterEach(() => trace('after'));
        test('flaky', [retry(2, { delay: 1 }), inject(traced('f'))], () => { expect.assertions(1); if (currentTest().attempt > 1) expect(1).toBe(1); });
      });
      test('neighbour', () => fail('once'));
      test('evidence', [retry(1)], () => { const { attempt, report, attach } = currentTest(); report('n', attempt); attach('log', ''); if (attempt === 1) fail('x'); else abort('x'); });
      describe('outer', [retry(5)], () => {
        test('hopeless', [retry(1)], () => fail('always'));
        test('picky', [retry(3, { when: ({ message }) => message === 'again' })], () => fail(currentTest().attempt === 1 ? 'again' : 'stop'));
        test('aborted', () => { trace('aborted'); abort('why'); });
      });`;

describe.each(VERSIONS)('retry on Jest %s', (version) => {
  let events, named, output;
  beforeAll(async () => {
    ({ events, named, output } = await runTracedSuite(version, SUITE));
  });

  test('each attempt has its each-hooks and fresh fixtures, and an abort has no second attempt', () => {
    expect(events).toEqual([...Array(2).fill(['before', 'open f', 'after', 'close f']).flat(), 'aborted']);
  });

  test('a pass after a failure is flaky, and keeps the error of the failed attempt', () => {
    expect(named['hooked flaky']).toMatchObject({
      outcome: 'passed',
      flaky: true,
      failedAttempts: [expect.stringContaining('expect.assertions(1)')],
    });
  });

  test("the last attempt's entries are kept, and every attempt's attachments", () => {
    expect(named.evidence).toMatchObject({
      entries: [{ value: '2' }],
      attachments: [{ name: 'attempt-1-log' }, { name: 'log' }],
    });
  });

  test('a neighbour with no retry is not retried', () => {
    expect(named.neighbour).not.toHaveProperty('failedAttempts');
  });

  test.each([
    ['the nearest retry says how many attempts there are', 'outer hopeless'],
    ['an error that the when option refuses ends the attempts', 'outer picky'],
  ])('%s', (_, name) => {
    expect(named[name]).toMatchObject({ outcome: 'failed', failedAttempts: [expect.any(String)] });
  });

  test('the summary lists a flaky test with the attempt that passed', () => {
    expect(output).toMatch(/Flaky: 1 test\n {2}suite.test.js:\d+ {2}hooked › flaky \(passed on attempt 2\)/);
  });
});
