const { failures, IMPORTS, Project, run, VERSIONS } = require('../support/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('cases are ordinary tests', async () => {
    const result = await run(
      version,
      `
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
      });`,
    );
    expect(failures(result)).toEqual([expect.stringMatching(/^failing \[2\] 2: .*supposed to fail/)]);
    expect(result.events).toEqual([
      '1',
      '2',
      'generator',
      'generator',
      '{"current":1,"total":2}',
      '{"current":2,"total":2}',
      'block a',
    ]);
    expect(result.tests['retried [2] 2']).toMatchObject({
      ancestorTitles: ['retried'],
      invocations: 2,
      jupiter: { flaky: true },
    });
    expect(result.outcomes).toMatchObject({
      'block [1] a, 1 inner [1] b': 'passed',
      'block [2] b, 2 inner': 'disabled',
    });
  });

  test('each case has its own timeout message, and a CSV case names its line', async () => {
    const files = {
      'data/d.csv': 'n\n\n1\n2\n',
      'a.test.js': `${IMPORTS}
        const shared = new Error('shared');
        const rows = csvFileSource('<rootDir>/data/d.csv', { header: true });
        test('csv', [rows], () => { throw shared; });
        test('assert', [rows], (n) => require('assert').equal(n, '1'));
        test('slow', [valueSource(row().with(timeout(10)), row().with(timeout(20)))], () => new Promise(() => {}));`,
    };
    const { errors, stderr } = await run(version, files);
    expect(errors['csv [1] n = 1'].match(/This case is from .*/g)).toEqual(['This case is from data/d.csv:3']);
    expect(errors['csv [2] n = 2'].match(/This case is from .*/g)).toEqual(['This case is from data/d.csv:4']);
    expect(stderr).toMatch(/● assert › \[2\] n = 2[^●]*This case is from data\/d.csv:4[^●]*> 5 \|/);
    expect([errors['slow [1]'], errors['slow [2]']]).toEqual([
      expect.stringContaining('of 10 ms'),
      expect.stringContaining('of 20 ms'),
    ]);
  });

  test('-t runs all the cases of a name, or one by its title', async () => {
    const project = new Project(
      version,
      `
      describe('block', () => {
        test('name', [valueSource('a', 'b')], (x) => trace(x));
        test('other', [methodSource(() => (trace('other source'), [1]))], () => trace('other'));
      });
      describe('outer', [valueSource(1, 2)], (n) => { test('inner', () => trace('inner ' + n)); });`,
    );
    const eventsOf = async (pattern) => (await project.jest(['-t', pattern])).events;
    expect(await eventsOf('^block name$')).toEqual(['a', 'b']);
    expect(await eventsOf('^block name \\[2\\] b$')).toEqual(['b']);
    expect(await eventsOf('\\[2\\] b')).toEqual(['other source', 'b']);
    expect(await eventsOf('^outer inner$')).toEqual(['inner 1', 'inner 2']);
  });

  test('.only runs the cases of that test and evaluates nothing else', async () => {
    const { events, reasons } = await run(
      version,
      `
      test.only('a', [valueSource(1, 2)], (n) => trace(n));
      test('b', [enabledIf(() => trace('never'))], () => trace('never'));`,
    );
    expect(events).toEqual(['1', '2']);
    expect(reasons.b).toBe('another test in the file is marked .only');
  });

  test('--randomize shuffles cases with their results, and keeps an order that was asked for', async () => {
    const { list, events } = await run(
      version,
      `
      test('cases', [rangeSource(0, 8), disabledIfArguments((n) => n % 2 === 1)], () => {});
      describe('all', [stepwise()], () => {
        describe('steps', () => { for (const n of [1, 2, 3, 4]) test('s' + n, () => trace(n)); });
      });`,
      { args: ['--randomize', '--seed=3'] },
    );
    const cases = list.filter(({ fullName }) => fullName.startsWith('cases'));
    expect(cases.map(({ title }) => title)).not.toEqual(cases.map(({ title }) => title).sort());
    for (const { title, jupiter } of cases) expect(jupiter.outcome).toBe(title.at(-1) % 2 ? 'disabled' : 'passed');
    expect(events).toEqual(['1', '2', '3', '4']);
  });

  test('more cases than circus can nest still finish', async () => {
    const project = new Project(
      version,
      `
      describe('block', () => { test('many', [rangeSource(0, 150_000), disabledIfArguments((n) => n > 0)], () => {}); test('last', () => {}); });`,
    );
    const { stderr, code } = await project.command(['--verbose=false']);
    expect(stderr).toContain('Tests:       149999 skipped, 2 passed, 150001 total');
    expect(stderr).toContain('block › many › [2] 1');
    expect(code).toBe(0);
  });
});

test('--collect-tests sees a parameterized test as one, and the cases of a block', async () => {
  const suite = `test('a', [valueSource(1, 2)], () => {}); describe('b', [valueSource(1)], () => { test('c', () => {}); });`;
  const { stdout } = await new Project('30', suite).command(['--collect-tests', '--json']);
  expect(JSON.parse(stdout).testResults[0].assertionResults.map(({ fullName }) => fullName)).toEqual([
    'a',
    'b [1] 1 c',
  ]);
});
