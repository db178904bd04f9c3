const { PATH_SEQUENCER, Project, until, VERSIONS } = require('../../../helpers/project');
const {
  count,
  eventsOf,
  eventually,
  EVERYWHERE,
  isAlive,
  PRELUDE,
  suite,
  whenTraced,
} = require('../../../helpers/sharing');
const { watching } = require('../../../helpers/watching');

const FIXTURES = `${PRELUDE}
  exports.server = fixture({ name: 'server', scope: 'run', setup({ onClose, env }) {
    const child = require('node:child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 90_000)'], { detached: true, stdio: 'ignore' });
    trace('open server');
    trace('process ' + child.pid);
    onClose(async () => {
      trace('closing server');
      child.kill();
      await sleep(Number(env.CLOSING_TIME ?? 200));
      if (env.CLOSING_FAILS) throw new Error('the port is stuck');
      trace('close server');
    });
  } });
  exports.pool = fixture({ name: 'pool', scope: 'worker', async setup({ use, onClose, env }) {
    await use(exports.server);
    trace('open pool');
    trace('process ' + process.pid);
    onClose(async () => {
      await sleep(Number(env.POOL_TIME ?? 20));
      if (env.POOL_FAILS) throw new Error('the pool is stuck');
      trace('close pool');
    });
  } });`;

const using = (name, body = '', more = '') =>
  suite(`test('${name}', [inject(fixtures.pool), ${more}], async () => { trace('${name}'); ${body} }, 60_000);`);

const projectOf = (version, files, config) =>
  new Project(
    version,
    { 'fixtures.js': FIXTURES, 'order.js': PATH_SEQUENCER, ...files },
    { testSequencer: './order.js', ...config },
  );

const flagsOf = (args) => (args.length === 0 ? ['--runInBand'] : ['--maxWorkers=2', '--no-cache', ...args.slice(1)]);

/** What must hold after every ending: the run fixture is closed once and last, and no process is left. */
async function expectClosed(project, { pools = count(eventsOf(project), 'open pool') } = {}) {
  const events = eventsOf(project);
  const closed = events.filter((event) => event.startsWith('close '));
  expect([count(events, 'open server'), closed]).toEqual([1, [...Array(pools).fill('close pool'), 'close server']]);
  const pids = events.flatMap((event) => /^process (\d+)/.exec(event)?.[1] ?? []).map(Number);
  await eventually(() => !pids.some(isAlive));
}

const BUSY = {
  'a.test.js': using('a', 'await sleep(50_000);'),
  'b.test.js': using('b', 'await sleep(50_000);'),
  'c.test.js': using('c'),
};

describe.each(EVERYWHERE)('on Jest %s %s, everything is closed once', (version, mode, args) => {
  test('after a failure', async () => {
    const project = projectOf(version, {
      'a.test.js': using('a', 'throw new Error();'),
      'b.test.js': `throw new Error();`,
    });
    expect((await project.jest(args)).code).toBe(1);
    await expectClosed(project);
  });

  test('under --bail, where a second result does not overtake it, no file starts and the totals print once', async () => {
    const files = {
      'a.test.js': using('a', `${mode === 'in band' ? '' : "await after('b');"} throw new Error();`),
      'b.test.js': using('b', `await after('closing server'); throw new Error();`),
      // Jest starts this one before it looks at the first result.
      'c.test.js': `test('c', () => new Promise((resolve) => setTimeout(resolve, 100)));`,
      'd.test.js': `${PRELUDE} trace('d');`,
    };
    const project = projectOf(version, files);
    const env = { CLOSING_TIME: '1500' };
    const { code, stderr } = await project.start('jest/bin/jest.js', ['--bail', ...flagsOf(args)], env).finished;
    expect([code, stderr.match(/^Tests:.*/gm), eventsOf(project).includes('d')]).toEqual([
      1,
      ['Tests:       1 failed, 1 total'],
      false,
    ]);
    await expectClosed(project);
  });

  test.each([
    ['SIGINT', 'as a terminal sends it, to every process', -1],
    ['SIGTERM', 'to the main process alone', 1],
  ])('after %s %s', async (signal, _, sign) => {
    const project = projectOf(version, BUSY);
    const running = project.start('jest/bin/jest.js', flagsOf(args), {}, undefined, { detached: true });
    for (const name of mode === 'in band' ? 'a' : 'ab') await whenTraced(project, name);
    process.kill(sign * running.child.pid, signal);
    expect([(await running.finished).signal, eventsOf(project).includes('c')]).toEqual([signal, false]);
    await expectClosed(project);
  });

  test('and a failure to close fails the run, and no test', async () => {
    const project = projectOf(
      version,
      { 'a.test.js': using('a'), 'b.test.js': using('b') },
      { settings: { xml: 'run.xml' } },
    );
    const { code, json, stderr } = await project.jest(args, { CLOSING_FAILS: '1', POOL_FAILS: '1' });
    expect([code, json.success, json.numPassedTests]).toEqual([1, false, 2]);
    for (const text of [stderr, project.read('run.xml')]) {
      expect(text).toMatch(/"pool" failed: the pool is stuck[^]*"server" failed: the port is stuck[^]*fixtures\.js:10/);
    }
  });
});

describe.each(VERSIONS)('on Jest %s, everything is closed once', (version) => {
  test('after a worker is killed, whose lock is freed', async () => {
    const project = projectOf(version, {
      'a.test.js': using(
        'a',
        `await after('b'); await sleep(200); process.kill(process.pid, 'SIGKILL');`,
        `resourceLock('x')`,
      ),
      'b.test.js': using('b', `await after('a');`) + `test('waits', [resourceLock('x')], () => {});`,
    });
    const { code, outcomes } = await project.jest(['--workers']);
    expect([code, outcomes.waits]).toEqual([1, 'passed']);
    await expectClosed(project, { pools: 1 });
  });

  test('after a worker crashes while isolated, and Jest runs its file again', async () => {
    const crash = `if (!traced('crashed')) { trace('crashed'); require('node:vm').runInThisContext('process').reallyExit(1); }`;
    const project = projectOf(version, {
      'a.test.js': using('a', crash, 'isolated()'),
      'b.test.js': `test('b', () => {});`,
    });
    expect((await project.jest(['--workers'])).outcomes).toEqual({ a: 'passed', b: 'passed' });
    await expectClosed(project, { pools: 1 });
  });

  test.each([[[]], [['--workerThreads']]])('under workerIdleMemoryLimit %j', async (args) => {
    const files = Object.fromEntries(
      [...'abc'].map((name) => [`${name}.test.js`, using(name, '', `resourceLock('x')`)]),
    );
    const project = projectOf(version, files, { workerIdleMemoryLimit: '1MB' });
    expect((await project.jest(['--workers', ...args], { POOL_TIME: '700' })).code).toBe(0);
    await expectClosed(project, { pools: 3 });
  });

  test('and no test runs twice, when the heap passes workerIdleMemoryLimit as an environment is torn down', async () => {
    const file = (name) =>
      using(name).replace("test('", `test('first', () => { trace('first of ${name}'); return sleep(20); }); test('`);
    const environment = `module.exports = class extends require('jest-environment-node').TestEnvironment {
      teardown() { globalThis.ballast = new Array(20e6).fill(0.5); return super.teardown(); }
    };`;
    const project = projectOf(
      version,
      { 'a.test.js': file('a'), 'b.test.js': file('b'), 'heavy.js': environment },
      { workerIdleMemoryLimit: '150MB', testEnvironment: './heavy.js' },
    );
    expect((await project.start('jest/bin/jest.js', ['--maxWorkers=1'], { POOL_TIME: '300' }).finished).code).toBe(0);
    expect(eventsOf(project).filter((event) => event.startsWith('first'))).toEqual(['first of a', 'first of b']);
    expect(count(eventsOf(project), 'close server')).toBe(1);
  });

  test('and the run goes on, when a reporter keeps Jest from bailing', async () => {
    const files = {
      'a.test.js': using('a', 'throw new Error();'),
      'b.test.js': `test('b', () => {});`,
      'forgiving.js': `module.exports = class { onTestResult(test, result, totals) { totals.numFailedTests = 0; } };`,
    };
    const project = projectOf(version, files, { reporters: ['default', './forgiving.js'] });
    const { outcomes, stderr } = await project.jest(['--bail']);
    expect([outcomes.b, stderr]).toEqual(['passed', expect.stringContaining('Run again without --bail')]);
    await expectClosed(project);
  });

  test("after an error that a run fixture's own work throws in the main process", async () => {
    const files = {
      'a.test.js': using('a', `await getFixture(fixtures.bomb); await sleep(500);`),
      'b.test.js': `test('b', () => {});`,
      'fixtures.js': `${FIXTURES} exports.bomb = fixture({ name: 'bomb', scope: 'run', setup: () => void setTimeout(() => { throw new Error('boom'); }) });`,
    };
    const project = projectOf(version, files);
    const { code, stderr } = await project.jest(['--workers']);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/nothing caught the error below[^]*Error: boom/)]);
    await expectClosed(project);
  });
});

test('a second Ctrl-C exits at once', async () => {
  const project = projectOf('30', BUSY);
  const running = project.start('jest/bin/jest.js', ['--runInBand'], { CLOSING_TIME: '50000' });
  await whenTraced(project, 'a');
  running.child.kill('SIGINT');
  await whenTraced(project, 'closing server');
  await new Promise((resolve) => setTimeout(resolve, 300));
  running.child.kill('SIGINT');
  const { signal, stderr } = await running.finished;
  expect([signal, eventsOf(project).at(-1)]).toEqual(['SIGINT', 'closing server']);
  expect(stderr).toContain('Press Ctrl-C again to exit at once');
});

test.each([
  ['a test', 'exports.slow'],
  ['a worker fixture', `fixture({ name: 'pool', scope: 'worker', setup: ({ use }) => use(exports.slow) })`],
])('a signal during a set-up that %s asked for aborts it, waits for it, and closes what it opened', async (_, pool) => {
  const fixtures = `${PRELUDE} exports.slow = fixture({ name: 'slow', scope: 'run', async setup({ signal, onClose }) {
    trace('starting');
    await require('node:events').once(signal, 'abort');
    await sleep(100);
    onClose(() => trace('closed, as ' + signal.reason.name));
  } });
  exports.pool = ${pool};`;
  const project = projectOf('30', { 'fixtures.js': fixtures, 'a.test.js': using('a') });
  const running = project.start('jest/bin/jest.js', []);
  await whenTraced(project, 'starting');
  running.child.kill('SIGTERM');
  await running.finished;
  expect(eventsOf(project)).toContain('closed, as AbortError');
});

test('when a test calls process.exit in band, closing gets as far as it can without waiting', async () => {
  const project = projectOf('30', { 'a.test.js': using('a', 'process.exit(3);') });
  expect([(await project.jest()).code, eventsOf(project).at(-1)]).toEqual([3, 'closing server']);
});

test('when the main process is killed, its workers close their fixtures', async () => {
  const project = projectOf('30', {
    'a.test.js': using('a', `await after('close pool');`),
    'b.test.js': `test('b', () => {});`,
  });
  const running = project.start('jest/bin/jest.js', flagsOf(['--workers']));
  await whenTraced(project, 'a');
  running.child.kill('SIGKILL');
  await whenTraced(project, 'close pool');
  const [server, worker] = eventsOf(project)
    .flatMap((event) => /^process (\d+)/.exec(event)?.[1] ?? [])
    .map(Number);
  process.kill(server);
  await eventually(() => !isAlive(worker));
  expect(count(eventsOf(project), 'close pool')).toBe(1);
});

describe.each(VERSIONS)('in watch mode, on Jest %s,', (version) => {
  const rounds = (running, number) => until(running, (output) => output.split('Ran all test suites').length > number);

  test.each([
    ['in band', ['--runInBand']],
    ['with workers', ['--maxWorkers=2']],
  ])('each rerun is a run, and sees the fixture as it is now: %s', async (_, flags) => {
    const project = projectOf(version, { 'a.test.js': using('a'), 'b.test.js': using('b') });
    const running = project.start('jest/bin/jest.js', ['--watchAll', ...flags]);
    try {
      await rounds(running, 1);
      project.write({ 'fixtures.js': FIXTURES.replace('open server', 'open new server') });
      await whenTraced(project, 'open new server');
      await rounds(running, 2);
    } finally {
      running.child.kill('SIGKILL');
    }
    const events = eventsOf(project).filter((event) => /^(?:open|close) .*server/.test(event));
    expect(events.slice(0, 4)).toEqual(['open server', 'close server', 'open new server', 'close server']);
  });

  const WATCH = ['--watchAll', '--maxWorkers=2'];

  test('an interrupted run closes everything, though that takes longer than Jest waits for its workers', async () => {
    const project = projectOf(version, BUSY);
    const interrupt = async ({ running }) => {
      for (const name of 'ab') await whenTraced(project, name);
      running.child.stdin.write('\r');
      await until(running, (output) => output.includes('Test run was interrupted'));
    };
    await watching(project, WATCH, interrupt, { POOL_TIME: '1500' });
    await expectClosed(project);
  });

  test('the key Ctrl-C closes everything before Jest exits', async () => {
    const project = projectOf(version, {
      'a.test.js': using('a', `await after('close server');`),
      'b.test.js': `test('b', () => {});`,
    });
    await watching(project, WATCH, async ({ running }) => {
      await whenTraced(project, 'a');
      running.child.stdin.write('\u0003');
      expect((await running.finished).code).toBe(0);
    });
    await expectClosed(project);
  });
});

test('a worker that is too busy to close its fixtures is killed, and the run fixture is still closed', async () => {
  const project = projectOf('30', { 'a.test.js': using('a', 'for (;;);'), 'b.test.js': `test('b', () => {});` });
  const running = project.start('jest/bin/jest.js', flagsOf(['--workers']));
  await whenTraced(project, 'a');
  running.child.kill('SIGTERM');
  expect((await running.finished).stderr).toContain(
    'too busy to answer for 10 s, so its fixtures may still be open: "pool"',
  );
  await expectClosed(project, { pools: 0 });
});
