const { resourceLock } = require('../../../build');
const { failures, PATH_SEQUENCER, Project, run, VERSIONS } = require('../../helpers/project');
const { eventsOf, EVERYWHERE, PRELUDE } = require('../../helpers/sharing');

const files = (sources) =>
  Object.fromEntries(Object.entries(sources).map(([name, source]) => [`${name}.test.js`, PRELUDE + source]));

const WITH_WORKERS = EVERYWHERE.filter(([, mode]) => mode !== 'in band');

test.each([
  [['a', { mode: 'write' }], 'resourceLock(a): unknown mode "write".'],
  [['a', { mode: 'readwrite' }], 'Did you mean "readWrite"?'],
  [['a', { mode: 1 }], "expected mode to be 'readWrite' or 'read', but got 1"],
  [['a', 'read'], 'expected an object such as { mode, limit }'],
  [[''], 'expected the name of what is locked'],
])('resourceLock refuses %j', (args, message) => {
  expect(() => resourceLock(...args)).toThrow(message);
});

describe.each(WITH_WORKERS)('between two files, on Jest %s %s,', (version, _, args) => {
  let result, report;
  const inOrder = (pattern) => result.events.filter((event) => pattern.test(event));
  beforeAll(async () => {
    const project = new Project(
      version,
      files({
        a: `
          describe('holder', () => {
            beforeEach(() => trace('each: a in'));
            afterEach(async () => { await sleep(900); trace('each: a out'); });
            test('a', [resourceLock('each')], () => after('b asks'));
          });
          describe('block', [resourceLock('all')], () => {
            beforeAll(() => trace('all: a in'));
            afterAll(async () => { await after('b asks again'); await sleep(200); trace('all: a out'); });
            test('a', () => {});
          });
          test('reads a', [resourceLock('shared', { mode: 'read' })], async () => { trace('a reads'); await after('b reads'); });
          describe('x then y', [resourceLock('x')], () => { beforeAll(() => sleep(100)); test('a', [resourceLock('y')], () => {}); });
          test('times out', [resourceLock('freed')], () => (trace('a times out'), new Promise(() => {})), 50);
          test('aborts', [resourceLock('freed')], () => abort('no'));
          test('a ends', () => after('b has it'));`,
        b: `jest.useFakeTimers();
          test('b asks', async () => { await after('each: a in'); trace('b asks'); });
          describe('waiter', () => {
            beforeEach(() => trace('each: b in'), 300);
            test('b', [resourceLock('each')], () => {}, 300);
          });
          test('b asks again', async () => { await after('all: a in'); trace('b asks again'); });
          describe('cases', [resourceLock('all', { mode: 'read' })], () => {
            beforeAll(() => trace('all: b in'), 100);
            test('of', [valueSource(1, 2)], () => {});
          });
          test('reads b', [resourceLock('shared', { mode: 'read' })], async () => { trace('b reads'); await after('a reads'); });
          describe('y then x', [resourceLock('y')], () => { beforeAll(() => sleep(100)); test('b', [resourceLock('x')], () => {}); });
          test('b waits', () => after('a times out'));
          test('after a timeout', [resourceLock('freed')], () => trace('b has it'));`,
      }),
      { settings: { json: 'run.json' }, testTimeout: 30_000 },
    );
    result = await project.jest(args);
    const tests = JSON.parse(project.read('run.json')).files.flatMap((file) => file.tests);
    report = Object.fromEntries(tests.map((test) => [test.titles.join(' '), test]));
  });

  test("a test's lock covers its each-hooks", () => {
    expect(inOrder(/^each/)).toEqual(['each: a in', 'each: a out', 'each: b in']);
  });

  test("a block's lock covers its beforeAll and afterAll", () => {
    expect(inOrder(/^all/)).toEqual(['all: a in', 'all: a out', 'all: b in']);
  });

  test('readers overlap, opposite orders do not deadlock, and a timeout or abort frees the lock', () => {
    expect(failures(result)).toEqual([expect.stringMatching(/^times out: .*Exceeded timeout of 50 ms/)]);
  });

  test('the wait is in the JSON report, and not in the duration', () => {
    const { lockWait, duration, locks } = report['waiter b'];
    expect([lockWait > 700, duration < 500, locks]).toEqual([true, true, [{ name: 'each', mode: 'readWrite' }]]);
  });

  test("a block's wait is reported once, with its first test", () => {
    expect([report['cases of [1] 1'].lockWait > 100, report['cases of [2] 2'].lockWait]).toEqual([true, undefined]);
  });
});

describe.each(VERSIONS)('within one file, on Jest %s,', (version) => {
  let result;
  const spans = (group) => result.events.flatMap((event) => (event.startsWith(group) ? event.at(-1) : [])).join('');
  beforeAll(async () => {
    const span = `const span = (group) => async () => { trace(group + '('); await sleep(30); trace(group + ')'); };`;
    result = await run(
      version,
      files({
        a: `${span}
          test('cases', [valueSource(1, 2, 3), concurrent(), resourceLock('a')], span('cases'));
          test('readers', [valueSource(1, 2), concurrent(), resourceLock('a', { mode: 'read' })], span('readers'));
          describe('one holder', [resourceLock('a')], () => { for (const n of 'xy') test.concurrent(n, span('holder')); });
          describe('inside', [resourceLock('a')], () => {
            test('reader', [resourceLock('a', { mode: 'read' })], () => {});
            for (const n of 'xy') test.concurrent(n, [resourceLock('b')], span('inside'));
          });
          describe('upgrade', [resourceLock('a', { mode: 'read' })], () => {
            test.concurrent('reads', span('upgrade'));
            test.concurrent('writes', [resourceLock('a')], span('upgrade'));
          });
          describe('guarded', [when((context) => context.kind === 'test', resourceLock('a'))], () => {
            for (const n of 'xy') test.concurrent(n, span('guarded'));
          });
          describe('retried', [concurrent()], () => {
            for (const n of 'xy') test(n, [resourceLock('a'), retry(1)], async () => { await span('retried')(); expect(currentTest().attempt).toBe(2); });
          });`,
        b: `${span}
          test.concurrent('plain', span('isolated'));
          test.concurrent('alone', [isolated()], span('isolated'));
          test('in sequence', [isolated()], span('isolated'));
          describe('later', () => { test.concurrent('plain', span('isolated')); });`,
        c: `${span} jest.retryTimes(1); const tried = new Set();
          for (const n of 'xy') test.concurrent('by Jest ' + n, [resourceLock('a')], async () => {
            await span('by Jest')();
            if (!tried.has(n) && tried.add(n)) throw new Error('once');
          });`,
      }),
    );
  });

  test('a reader inside a writer does not wait for it, and every test passes', () => {
    expect([failures(result), result.outcomes['inside reader']]).toEqual([[], 'passed']);
  });

  test.each([
    ['the cases of a test each take its lock', 'cases', '()()()'],
    ['concurrent readers overlap', 'readers', '(())'],
    ['a block is one holder, whose concurrent tests overlap', 'holder', '(())'],
    ['locks inside a block still exclude each other', 'inside', '()()'],
    ['a writer inside a reading block excludes its siblings', 'upgrade', '()()'],
    ['a when on a block can give each test a lock', 'guarded', '()()'],
    ['retries are under the lock', 'retried', '()()()()'],
    ["Jest's retries are under the lock", 'by Jest', '()()()()'],
    ['an isolated test excludes plain concurrent ones', 'isolated', '()()()()'],
  ])('%s', (_, group, expected) => {
    expect(spans(group)).toBe(expected);
  });
});

test.each(WITH_WORKERS)(
  'an isolated test waits for plain files, and holds new ones back, on Jest %s %s',
  async (version, _, args) => {
    const plain = (name) =>
      `test('${name}', async () => { trace('${name} in'); await sleep(300); trace('${name} out'); });`;
    const sources = {
      a: `test('first', () => after('b in')); test('alone', [isolated()], async () => { trace('alone in'); await sleep(1500); trace('alone out'); });`,
      b: `test('b', async () => { trace('b in'); await sleep(1000); }); afterAll(() => trace('b out'));`,
      c: plain('c'),
    };
    const config = { args, testSequencer: './order.js', testTimeout: 30_000 };
    const { events } = await run(version, { ...files(sources), 'order.js': PATH_SEQUENCER }, config);
    expect(events).toEqual(['b in', 'b out', 'alone in', 'alone out', 'c in', 'c out']);
  },
);

test('a long wait says who holds the lock, in any project, and hides secrets', async () => {
  const lock = `resourceLock('rates of ' + process.env.API_TOKEN)`;
  const projects = ['a', 'b'].map((name) => ({
    preset: 'jest-jupiter',
    transform: {},
    testMatch: [`**/${name}.test.js`],
  }));
  const project = new Project(
    '30',
    files({
      a: `test('holds', [${lock}], async () => { trace('held'); await after('asks'); await sleep(5600); trace('freed'); }, 30_000);`,
      b: `test('first', async () => { await after('held'); trace('asks'); }, 30_000); test('waits', [${lock}], () => trace('got it'));`,
    }),
    { projects },
  );
  const { stderr } = await project.jest(['--workers'], { API_TOKEN: 'hunter2-secret' });
  expect(stderr).toContain(
    'jest-jupiter: "waits" (b.test.js) has waited 5 s for the lock "rates of ***", which "holds" (a.test.js) holds.',
  );
  expect(eventsOf(project)).toEqual(['held', 'asks', 'freed', 'got it']);
});
