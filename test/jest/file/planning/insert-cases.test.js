const { failures, run, VERSIONS } = require('../../../helpers/project');

const SUITE = `
      jest.retryTimes(1);
      const rows = valueSource(1, 2);
      beforeEach(function () { this.shared = currentTest().arguments; });
      test('no parameters', [rows], function () { trace(this.shared); });
      test('done', [rows], (n, done) => { setTimeout(done, n); });
      test('generator', [rows], function* (n) { expect(yield Promise.resolve(n)).toBe(n); trace('generator'); });
      test('ragged', [csvSource(['a', 'a, b'])], (a, b) => expect(typeof b).not.toBe('function'));
      test('short row', [csvSource(['a', 'a, b']), inject(tempDir)], (a, b, dir) => expect(dir).toContain('jupiter-'));
      test('realm', [csvSource('a\\n2024-01-02', { columns: { a: 'date' } })], (row) => expect(row).toStrictEqual({ a: new Date('2024-01-02') }));
      test('repeated', [repeated(2)], () => trace(JSON.stringify(currentTest().repetition)));
      test.failing('failing', [rows], (n) => expect(n).toBe(2));
      test('retried', [rows], (n) => expect(currentTest().attempt).toBe(n));
      let release;
      const gate = new Promise((resolve) => (release = resolve));
      test.concurrent('together', [rows], async (n) => { if (n === 2) release(); await gate; expect(currentTest().arguments).toEqual([n]); });
      describe('block', [csvSource(['a, 1', 'b, 2']), disabledIfArguments((name) => name === 'b')], (name, n) => {
        beforeAll(() => trace('block ' + name));
        test('inner', [valueSource('b')], (own) => expect([...currentTest().parent.parent.arguments, own]).toEqual([name, n, 'b']));
      });`;

describe.each(VERSIONS)('the cases of a parameterized test, on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, SUITE);
  });
  const outcomesOf = (name) =>
    result.list.filter(({ ancestorTitles }) => ancestorTitles[0] === name).map(({ status }) => status);
  const traced = (pattern) => result.events.filter((event) => pattern.test(event));

  test('a case shares its this and its arguments with beforeEach', () => {
    expect(traced(/^\d$/)).toEqual(['1', '2']);
  });

  test.each([
    ['a case gets done after its arguments', 'done'],
    ['a short row does not get done in place of its missing value', 'ragged'],
    ['a short row leaves an injected value in its position', 'short row'],
    ['the cases of test.concurrent run together, each with its own arguments', 'together'],
  ])('%s', (_, name) => {
    expect(outcomesOf(name)).toEqual(['passed', 'passed']);
  });

  test('a generator function runs to its end for each case', () => {
    expect(traced(/^generator$/)).toHaveLength(2);
  });

  test("a converted row is made of the sandbox's own Object and Date", () => {
    expect(outcomesOf('realm')).toEqual(['passed']);
  });

  test('a repetition knows its number and the total', () => {
    expect(traced(/^\{/)).toEqual(['{"current":1,"total":2}', '{"current":2,"total":2}']);
  });

  test('the only failure is the case of test.failing that did not throw', () => {
    expect(failures(result)).toEqual([expect.stringMatching(/^failing \[2\] 2: .*supposed to fail/)]);
  });

  test('a case is a test in a block that has the name of the parameterized test', () => {
    expect(result.tests['retried [2] 2'].ancestorTitles).toEqual(['retried']);
  });

  test('jest.retryTimes retries a case, which is then flaky', () => {
    expect(result.tests['retried [2] 2']).toMatchObject({ invocations: 2, jupiter: { flaky: true } });
  });

  test("a case within a block's case sees the arguments of both", () => {
    expect(result.outcomes['block [1] a, 1 inner [1] b']).toBe('passed');
  });

  test("a block's case that is disabled by its arguments disables its tests", () => {
    expect(result.outcomes['block [2] b, 2 inner']).toBe('disabled');
  });

  test("a block's case that is disabled runs no beforeAll", () => {
    expect(traced(/^block/)).toEqual(['block a']);
  });

  test('cases run once each, in the order written', () => {
    expect(result.events).toEqual([
      '1',
      '2',
      'generator',
      'generator',
      '{"current":1,"total":2}',
      '{"current":2,"total":2}',
      'block a',
    ]);
  });
});
