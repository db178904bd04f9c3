const { inspect } = require('../../../helpers/lock-stress');
const { failures, Project, VERSIONS } = require('../../../helpers/project');
const { eventsOf, EVERYWHERE, PRELUDE, suite } = require('../../../helpers/sharing');

/** Enough quick tests that the row's locks are on loan by their end. */
const quickTests = (lock) => `for (let n = 0; n < 50; n += 1) test('quick ' + n, [${lock}], () => {});`;

const waitingFor = (event, lock, body) =>
  `${PRELUDE} beforeAll(() => after('${event}'), 30_000); test('other', [${lock}], async () => { ${body} }, 30_000);`;

async function run(version, args, files) {
  const result = await new Project(version, files).jest(args);
  expect(failures(result)).toEqual([]);
  return result;
}

describe.each(EVERYWHERE.filter(([, mode]) => mode !== 'in band'))(
  'on Jest %s %s, a row of quick tests',
  (version, _mode, args) => {
    test("keeps the running test's lock from another file", async () => {
      const { events } = await run(version, args, {
        'a.test.js': `${PRELUDE} ${quickTests("resourceLock('x')")}
          test('slow', [resourceLock('x')], async () => { trace('in'); await after('asking'); await sleep(300); trace('out'); }, 30_000);
          test('last', [resourceLock('x')], () => trace('last'));`,
        'b.test.js': `${waitingFor('in', "resourceLock('x')", "trace('other');")} beforeAll(() => trace('asking'));`,
      });
      expect(events).toEqual(['in', 'asking', 'out', 'other', 'last']);
    });

    test.each([
      ['a lock that only its neighbours take', "resourceLock('y')", "resourceLock('x')"],
      ['a lock that it only reads', "resourceLock('x', { mode: 'read' })", "resourceLock('x', { mode: 'read' })"],
    ])('lets another file have %s while a test runs', async (_name, held, wanted) => {
      const { events } = await run(version, args, {
        'a.test.js': `${PRELUDE} ${quickTests("resourceLock('x')")}
          test('slow', [${held}], async () => { jest.useFakeTimers(); trace('in'); await after('other'); trace('out'); }, 30_000);`,
        'b.test.js': waitingFor('in', wanted, "trace('other');"),
      });
      expect(events).toEqual(['in', 'other', 'out']);
    });

    test('holds nothing after its last test, even if the worker is then blocked', async () => {
      const { events } = await run(version, args, {
        'a.test.js': `${PRELUDE} ${quickTests("resourceLock('x')")}
          test('blocks', () => { trace('in'); for (const end = Date.now() + 20_000; !traced('other') && Date.now() < end; ); trace('out'); });`,
        'b.test.js': waitingFor('in', "resourceLock('x')", "trace('other');"),
      });
      expect(events).toEqual(['in', 'other', 'out']);
    });
  },
);

describe.each(VERSIONS)('on Jest %s', (version) => {
  const BLOCK = `() => { trace('in'); for (const end = Date.now() + 10_000; !traced('other') && Date.now() < end; ); trace('out'); }`;
  const LAST_RUNS_FIRST = `test('last', [resourceLock('x'), order(-1)], () => {});`;

  test.each([
    ['a test', `${LAST_RUNS_FIRST} test('blocks', ${BLOCK});`],
    ['a block', `${LAST_RUNS_FIRST} describe('next', () => { beforeAll(${BLOCK}); test('t', () => {}); });`],
    ['an afterAll hook', `${LAST_RUNS_FIRST} afterAll(${BLOCK});`],
    ["an extension's afterAll", `${LAST_RUNS_FIRST} annotate(extendWith({ name: 'e', afterAll: ${BLOCK} }));`],
  ])('a row that runs in another order than it is written holds nothing once %s follows it', async (_, rest) => {
    const { events } = await run(version, ['--workers'], {
      'a.test.js': `${PRELUDE} ${quickTests("resourceLock('x')")} ${rest}`,
      'b.test.js': waitingFor('in', "resourceLock('x')", "trace('other');"),
    });
    expect(events).toEqual(['in', 'other', 'out']);
  });

  test('a waiter goes before the next test of a row, after one that awaited a file and then blocked', async () => {
    const { events } = await run(version, ['--workers'], {
      'a.test.js': `${PRELUDE} beforeAll(() => after('connected'), 30_000); ${quickTests("resourceLock('x')")}
        test('slow', [resourceLock('x')], async () => {
          await require('node:fs').promises.stat('.');
          trace('in');
          while (!traced('asking'));
          for (const end = Date.now() + 1000; Date.now() < end; );
        }, 30_000);
        test('last', [resourceLock('x')], () => trace('last'));`,
      'b.test.js': `${PRELUDE} test('connects', [resourceLock('y')], () => trace('connected'));
        test('waits', async () => { await after('in'); trace('asking'); }, 30_000);
        test('other', [resourceLock('x')], () => trace('other'));`,
    });
    expect(events).toEqual(['connected', 'in', 'asking', 'other', 'last']);
  });

  test('once the run is closing, neither a loan nor a worker that connects late starts a test', async () => {
    const project = new Project(version, {
      'fixtures.js': `${PRELUDE} exports.server = fixture({ name: 'server', scope: 'run', setup({ onClose }) {
        void after('in').then(() => setTimeout(() => { throw new Error('boom'); }));
        onClose(async () => { trace('closing'); await sleep(2500); });
      } });`,
      'a.test.js': suite(`beforeAll(() => after('ready'), 30_000);
        test('opens', [inject(fixtures.server)], () => {}); ${quickTests("resourceLock('x')")}
        test('slow', [resourceLock('x')], async () => { trace('in'); await after('closing'); await sleep(300); }, 30_000);
        test('next', [resourceLock('x')], () => trace('next'));`),
      'b.test.js': `${waitingFor('closing', "resourceLock('x')", "trace('other');")} trace('ready');`,
    });
    expect((await project.jest(['--workers'])).code).toBe(1);
    expect(eventsOf(project)).toEqual(['ready', 'in', 'closing']);
  });
});

test('a long wait names the running test, not the file that borrowed its lock', async () => {
  const { stderr } = await run('30', ['--workers'], {
    'a.test.js': `${PRELUDE} ${quickTests("resourceLock('x')")}
      test('slow', [resourceLock('x')], async () => { trace('in'); await after('asking'); await sleep(6000); }, 30_000);`,
    'b.test.js': `${waitingFor('in', "resourceLock('x')", '')} beforeAll(() => trace('asking'));`,
  });
  expect(stderr).toContain('has waited 5 s for the lock "x", which "slow" (a.test.js) holds.');
});

test.each(['29', '30'])('rows in four workers of Jest %s never overlap where they must not', async (version) => {
  const locksById = new Map();
  // Each row shares one of its names with a few others, so some loans are refused, some recalled and some kept.
  const testOf = (file, row, n) => {
    const [id, lock] = [
      `f${file}.${row}-${n}`,
      [n % 3 ? `own ${file}` : `shared ${(file + row) % 5}`, n % 2 ? 'read' : 'readWrite'],
    ];
    locksById.set(id, [lock]);
    return `test('${id}', [resourceLock('${lock[0]}', { mode: '${lock[1]}' }), retry(1)], async () => {
      trace('in ${id}'); await sleep(1); trace('out ${id}'); });`;
  };
  const times = (length, make) => Array.from({ length }, (_, n) => make(n));
  const rowOf = (file, row) => `describe('${row}', () => { ${times(12, (n) => testOf(file, row, n)).join('\n')} });`;
  const fileOf = (file) => [`${file}.test.js`, PRELUDE + times(10, (row) => rowOf(file, row)).join('\n')];
  const project = new Project(version, Object.fromEntries(times(8, fileOf)));
  const { code } = await project.start('jest/bin/jest.js', ['--maxWorkers=4', '--no-cache']).finished;
  const { overlapsAcrossFiles, ...found } = inspect(eventsOf(project), locksById);
  expect({ code, ...found }).toEqual({ code: 0, forbidden: [], unfinished: [], entries: locksById.size });
  expect(overlapsAcrossFiles).toBeGreaterThan(0);
});
