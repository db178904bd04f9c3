const { resourceLock } = require('../../../build');
const { failures, Project, run, VERSIONS } = require('../../helpers/project');
const { PRELUDE } = require('../../helpers/sharing');

const PORTS = `${PRELUDE} const ports = resourceLock('ports', { limit: 2 });
  const port = fixture({ name: 'port', setup: ({ slot }) => 8000 + slot('ports') });`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('holders in two workers overlap up to the limit, each with its own slot', async () => {
    // Each test waits until both slots have been in use, so the run ends only if two holders overlap.
    const file = `${PORTS} test('t', [ports, concurrent(), repeated(3), inject(port)], async (number) => {
      trace('in ' + number); await after('in 8000'); await after('in 8001'); await sleep(20); trace('out ' + number);
    }, 60_000);`;
    const result = await run(version, { 'a.test.js': file, 'b.test.js': file }, { args: ['--workers'] });
    const inTurn = (number) => result.events.filter((event) => event.endsWith(number)).join();
    expect([failures(result), result.events.length]).toEqual([[], 12]);
    for (const number of ['8000', '8001'])
      expect(`${inTurn(number)},`).toMatch(new RegExp(`^(?:in ${number},out ${number},)+$`));
    expect(result.list[0].jupiter.locks).toEqual([{ name: 'ports', mode: 'read', limit: 2 }]);
  });
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  test.each([
    ['retry', '', 'retry(1)'],
    ['jest.retryTimes', 'jest.retryTimes(1);', ''],
  ])('a slot stays the same under %s, though a smaller one has become free', async (_, before, annotation) => {
    const { events, code } = await run(version, {
      'a.test.js': `${PORTS} ${before}
        test.concurrent('first', [ports], () => after('8001'));
        test.concurrent('second', [ports, inject(port), ${annotation}], async (number) => {
          trace(number); await sleep(100); expect(currentTest().attempt).toBe(2);
        });`,
    });
    expect([code, events]).toEqual([0, ['8001', '8001']]);
  });

  test("a block's slot serves its hooks, fixtures and tests, and tests under another block's lock take turns", async () => {
    const result = await run(version, {
      'a.test.js': `${PORTS} const server = fixture({ name: 'server', scope: 'suite', setup: ({ slot }) => slot('ports') });
        describe('holds', [ports], () => test('t', [inject(server, port)], (...values) => expect(values).toEqual([0, 8000])));
        describe('other', [resourceLock('db')], () => {
          test('t', [ports, concurrent(), repeated(2), inject(port)], async (number) => { trace('in ' + number); await sleep(20); trace('out'); });
        });
        test('alone', [ports, isolated(), inject(port)], (number) => expect(number).toBe(8000));`,
    });
    expect([failures(result), result.events]).toEqual([[], ['in 8000', 'out', 'in 8000', 'out']]);
  });

  test('bad input fails its test alone, with the fix, and plan shows the limit', async () => {
    const project = new Project(version, {
      'a.test.js': `${PORTS}
        test('fine', [ports], () => {});
        test('three', [resourceLock('ports', { limit: 3 })], () => {});
        test('both', [resourceLock('db', { limit: 1 }), resourceLock('db', { limit: 2 })], () => {});
        test('none', [resourceLock('ports'), inject(port)], () => {});
        test('wide', [ports, inject(fixture({ name: 'wide', scope: 'file', setup: ({ slot }) => slot('ports') }))], () => {});
        test('early', [ports, enabledIf(({ slot }) => slot('ports') === 0)], () => {});`,
    });
    expect((await project.jest()).errors).toEqual({
      fine: '',
      three: expect.stringContaining(
        'has the limit 3 for "three" (a.test.js), but 2 for "fine" (a.test.js). Give it one limit',
      ),
      both: expect.stringContaining('"db" has the limit 2 for "both"'),
      none: expect.stringContaining(
        `"none" has no lock "ports" with a limit. Give it resourceLock('ports', { limit }).`,
      ),
      wide: expect.stringContaining("A fixture that is to have a test's slot needs scope 'test'."),
      early: expect.stringContaining('does not hold the lock "ports" now'),
    });
    expect((await project.command(['plan'])).stdout).toContain('+ fine  lock ports (limit 2)');
  });
});

test.each([
  ...[0, 1.5, '2', Infinity].map((limit) => [{ limit }, 'limit to be a whole number of 1 or more']),
  [{ limit: 2, mode: 'read' }, 'a lock with a limit has no mode. Remove one'],
])('the options %j are refused', (options, message) => {
  expect(() => resourceLock('ports', options)).toThrow(message);
});
