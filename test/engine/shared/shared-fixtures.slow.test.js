const { failures, PATH_SEQUENCER, Project, run, VERSIONS } = require('../../helpers/project');
const { count, eventsOf, EVERYWHERE, PRELUDE, suite } = require('../../helpers/sharing');

const FIXTURES = `${PRELUDE}
  exports.server = fixture({ name: 'server', scope: 'run', async setup({ onClose, signal, property, env, now }) {
    trace('open server');
    signal.addEventListener('abort', () => trace('server signal'));
    onClose(async () => { await sleep(20); trace('close server'); });
    return { id: Math.random(), region: property('region'), home: env.HOME, since: now(), ports: new Map([['a', [1]]]) };
  } });
  exports.schema = fixture({ name: 'schema', scope: 'run', async setup({ use }) {
    return { of: (await use(exports.server)).id, [Symbol.asyncDispose]: async () => trace('close schema') };
  } });
  exports.pool = fixture({ name: 'pool', scope: 'worker', async setup({ use, onClose }) {
    const { of } = await use(exports.schema), worker = process.env.JEST_WORKER_ID;
    trace('open pool ' + worker);
    onClose(async () => { await sleep(700); trace('close pool ' + worker); });
    let uses = 0;
    return { of, next: () => (uses += 1), worker };
  } });
  exports.transaction = fixture({ name: 'transaction', setup: ({ use }) => use(exports.pool) });
  exports.unused = fixture({ name: 'unused', scope: 'run', setup: () => trace('open unused') });`;

const USES_ALL = suite(`const { server, pool, transaction, unused } = fixtures;
  let inHook;
  beforeAll(async () => { inHook = await getFixture(server); });
  test('uses', [inject(server, pool, transaction)], (value, db, tx) => {
    trace('server is ' + value.id);
    trace('use ' + db.next() + ' of pool ' + db.worker);
    expect(value).toStrictEqual({ id: db.of, region: 'eu', home: process.env.HOME, since: expect.any(Date), ports: new Map([['a', [1]]]) });
    expect(inHook).toBe(value);
    expect(tx).toBe(db);
    value.ports.clear();
  });
  test('after resetModules', async () => {
    jest.resetModules();
    const again = require('./fixtures');
    expect(again.pool).not.toBe(pool);
    expect(await getFixture(again.pool)).toBe(await getFixture(pool));
  });
  test('disabled', [disabled('no'), inject(unused)], () => {});`);

describe.each(EVERYWHERE)('on Jest %s %s', (version, mode, args) => {
  let result, workers;
  beforeAll(async () => {
    const files = Object.fromEntries([1, 2, 3, 4].map((n) => [`${n}.test.js`, USES_ALL]));
    result = await run(
      version,
      { ...files, 'fixtures.js': FIXTURES },
      { args, settings: { properties: { region: 'eu' } } },
    );
    workers = [...new Set(result.events.flatMap((event) => /^use \d of pool (\d)/.exec(event)?.[1] ?? []))];
  });

  test('every test gets its values, as objects of its own realm', () => {
    expect([failures(result), result.json.numPassedTests, result.code]).toEqual([[], 8, 0]);
  });

  test('a run fixture is made once, for all files', () => {
    const ids = result.events.filter((event) => event.startsWith('server is'));
    expect([count(result.events, 'open server'), ids.length, new Set(ids).size]).toEqual([1, 4, 1]);
  });

  test('a worker fixture is made once in each worker, and is the same live object from file to file', () => {
    expect(workers).toHaveLength(mode === 'in band' ? 1 : 2);
    expect(workers.map((id) => count(result.events, `open pool ${id}`))).toEqual(workers.map(() => 1));
    expect(new Set(result.events.filter((event) => event.startsWith('use '))).size).toBe(4);
  });

  test('a fixture that no running test asks for is not made', () => {
    expect(result.events).not.toContain('open unused');
  });

  test("workers' fixtures close first, and then the run's in reverse order, each after its signal", () => {
    const closed = result.events
      .filter((event) => /^close|signal/.test(event))
      .map((event) => event.replace(/ \d/, ''));
    expect(closed).toEqual([...workers.map(() => 'close pool'), 'close schema', 'server signal', 'close server']);
  });

  test('Jest does not have to force a worker out, although closing is slow', () => {
    expect(result.stderr).not.toMatch(/failed to exit|did not exit/);
  });
});

const FAILING = `${PRELUDE}
  const attempts = {};
  const failsOnce = (name, scope) => fixture({ name, scope, setup({ onClose }) {
    trace('open ' + name);
    onClose(() => trace('close ' + name));
    if ((attempts[name] = (attempts[name] ?? 0) + 1) === 1) throw new Error('first try');
    return 'second';
  } });
  exports.broken = fixture({ name: 'broken', scope: 'run', async setup({ onClose }) {
    trace('open broken');
    onClose(() => trace('close broken'));
    await sleep(5);
    throw new TypeError('no licence', { cause: new Error('expired') });
  } });
  exports.onBroken = fixture({ name: 'onBroken', scope: 'worker', setup: ({ use }) => use(exports.broken) });
  exports.flakyRun = failsOnce('flakyRun', 'run');
  exports.flakyWorker = failsOnce('flakyWorker', 'worker');
  exports.flakyBase = failsOnce('flakyBase', 'run');
  exports.onFlaky = fixture({ name: 'onFlaky', scope: 'worker', setup: ({ use }) => use(exports.flakyBase) });
  exports.absent = fixture({ name: 'absent', scope: 'run', setup() { trace('open absent'); assumeTrue(false, 'needs Docker'); } });
  exports.hangs = fixture({ name: 'hangs', scope: 'run', timeout: 100, setup({ signal, onClose }) {
    signal.addEventListener('abort', () => trace('hangs: ' + signal.reason.message));
    onClose(() => trace('close hangs'));
    return new Promise(() => {});
  } });
  exports.late = fixture({ name: 'late', scope: 'worker', timeout: 50, async setup({ onClose }) {
    await sleep(150);
    onClose(() => trace('close late'));
  } });`;

describe.each(EVERYWHERE)('a set-up that fails, on Jest %s %s,', (version, _, args) => {
  let result;
  beforeAll(async () => {
    const asks = (file) =>
      suite(`
        test('${file} broken', [inject(fixtures.broken)], () => {});
        test('${file} on broken', [inject(fixtures.onBroken)], () => {});
        test('${file} absent', [inject(fixtures.absent)], () => {});
        describe('${file} block', () => { beforeAll(() => getFixture(fixtures.absent)); test('absent', () => {}); });
        test('${file} hangs', [inject(fixtures.hangs)], () => {});`);
    const files = {
      'fixtures.js': FAILING,
      'a.test.js': asks('a'),
      'b.test.js': asks('b'),
      'c.test.js': suite(`jest.useFakeTimers();
        test('first', [inject(fixtures.flakyRun)], () => {});
        test('not a retry', [inject(fixtures.flakyRun)], () => {});
        test('retried', [inject(fixtures.flakyRun), retry(1)], (value) => expect(value).toBe('second'));
        test('cases', [valueSource(1, 2), inject(fixtures.flakyRun)], (_, value) => expect(value).toBe('second'));
        test('through another', [inject(fixtures.onFlaky), retry(1)], () => {});
        test('late', [inject(fixtures.late)], () => {});`),
      'd.test.js': suite(`jest.retryTimes(1); test('retried by Jest', () => getFixture(fixtures.flakyWorker));`),
    };
    result = await run(version, files, { args });
  });

  test('is not repeated for each test', () => {
    expect(count(result.events, 'open broken')).toBe(1);
  });

  test.each(['a broken', 'b broken', 'a on broken'])('fails with the original stack: %s', (name) => {
    expect(result.errors[name]).toMatch(/fixture "broken" failed: no licence\n\s+at .*setup .*fixtures\.js:13:11/);
  });

  test('shows its cause', () => {
    expect(result.stderr).toContain('expired');
  });

  test('has what it opened closed', () => {
    expect(count(result.events, 'close broken')).toBe(1);
  });

  test('is tried again only by a retry, whose value later tests share', () => {
    expect(result.outcomes).toMatchObject({
      first: 'failed',
      'not a retry': 'failed',
      retried: 'passed',
      'cases [2] 2': 'passed',
      'through another': 'passed',
      'retried by Jest': 'passed',
    });
  });

  test('is closed before it is tried again', () => {
    const events = result.events.filter((event) => event.endsWith('flakyRun'));
    expect(events).toEqual(['open flakyRun', 'close flakyRun', 'open flakyRun', 'close flakyRun']);
  });

  test('by an assumption skips each test, with the reason and no notice', () => {
    const names = ['a absent', 'b absent', 'a block absent'];
    expect(names.map((name) => [result.outcomes[name], result.reasons[name]])).toEqual(
      names.map(() => ['aborted', 'needs Docker']),
    );
    expect([count(result.events, 'open absent'), result.stderr.includes('although')]).toEqual([1, false]);
  });

  test('by its time limit names the fixture and the fix, and aborts its signal', () => {
    const message =
      `The setup of the fixture "hangs" timed out after 100 ms. Check that it settles, or raise the fixture's timeout. ` +
      'A value that has a then, as some proxies do, is waited for like a promise: return it as { value }.';
    expect(result.errors['b hangs']).toContain(message);
    expect(result.events).toEqual(expect.arrayContaining([`hangs: ${message}`, 'close hangs']));
  });

  test('has what it opens after its time limit closed', () => {
    expect([result.outcomes.late, count(result.events, 'close late')]).toEqual(['failed', 1]);
  });
});

const BAD = `${PRELUDE}
  const giving = (name, value) => fixture({ name, scope: 'run', setup: () => value });
  exports.withFunction = giving('withFunction', { db: { 'on close': [1, () => {}] } });
  exports.withInstance = giving('withInstance', { url: new URL('http://localhost') });
  exports.withPromise = giving('withPromise', new Map([['a', Promise.resolve()]]));
  exports.nested = { inner: giving('inner', 1) };
  const perTest = fixture({ name: 'perTest', setup: () => 1 });
  exports.perWorker = fixture({ name: 'perWorker', scope: 'worker', setup: ({ use }) => use(perTest) });
  exports.perRun = fixture({ name: 'perRun', scope: 'run', setup: ({ use }) => use(exports.perWorker) });
  exports.reports = fixture({ name: 'reports', scope: 'run', setup: (context) => context.report('a', 'b') });
  for (const scope of ['run', 'worker', 'file']) {
    for (const [name, other] of [['hen', 'egg'], ['egg', 'hen']]) {
      exports[scope + name] = fixture({ name: scope + name, scope, async setup({ use }) {
        trace(scope + name);
        await after(scope + other);
        return use(exports[scope + other]);
      } });
    }
  }`;

describe.each(VERSIONS)('bad input, on Jest %s,', (version) => {
  let result;
  beforeAll(async () => {
    const names = ['withFunction', 'withInstance', 'withPromise', 'perWorker', 'perRun', 'reports'];
    const files = {
      'fixtures.js': BAD,
      'mocks.js': `${PRELUDE} const spy = jest.fn(); exports.usesJest = fixture({ name: 'usesJest', scope: 'run', setup: () => 1 });`,
      'checks.js': `${PRELUDE} exports.usesExpect = fixture({ name: 'usesExpect', scope: 'worker', setup: () => expect(1) });`,
      'a.test.js': suite(`
        for (const name of ${JSON.stringify(names)}) test(name, [inject(fixtures[name])], () => {});
        test('nested', [inject(fixtures.nested.inner)], () => {});
        test('usesJest', [inject(require('./mocks').usesJest)], () => {});
        test('usesExpect', [inject(require('./checks').usesExpect)], () => {});
        test('local', [inject(fixture({ name: 'local', scope: 'run', setup: () => 1 }))], () => {});
        test('by hand', [inject({ name: 'byHand', scope: 'worker', setup: () => 1 })], () => {});
        for (const name of ['workerhen', 'workeregg', 'filehen', 'fileegg']) test.concurrent(name, [inject(fixtures[name])], () => {});`),
      'hen.test.js': suite(`test('runhen', [inject(fixtures.runhen)], () => {});`),
      'egg.test.js': suite(`test('runegg', [inject(fixtures.runegg)], () => {});`),
      'early.test.js': suite(`getFixture(fixtures.reports); test('early', () => {});`),
    };
    result = await run(version, files, { args: ['--workers'] });
  });

  test.each([
    [
      'withFunction',
      /"withFunction" failed: its value\.db\["on close"\]\[1\] is a function, which cannot be cloned.*scope 'file'/,
    ],
    ['withInstance', /"withInstance" failed: its value\.url is an instance of URL/],
    ['withPromise', /its \[\.\.\.value\.values\(\)\]\[0\] is an instance of Promise/],
    ['perWorker', /"perWorker" \(scope worker\) cannot use "perTest" \(scope test\).*same scope/],
    ['perRun', /"perRun" \(scope run\) cannot use "perWorker" \(scope worker\)/],
    ['reports', /context\.report needs a test, and this fixture has scope run/],
    ['nested', /"inner" has scope run, but fixtures\.js does not export it\. Export it/],
    ['usesJest', /"usesJest" is made outside Jest's sandbox.*Loading mocks\.js there failed: jest is not defined/],
    ['usesExpect', /"usesExpect" failed, outside Jest's sandbox, where there is no jest, expect or DOM: expect is not/],
    ['local', /"local" has scope run, but is defined in the test file a\.test\.js\. Move it/],
    ['by hand', /"byHand" has scope worker, but was not made by fixture/],
  ])('names the fixture and the fix: %s', (name, message) => {
    expect(result.errors[name]).toMatch(message);
  });

  test.each(['run', 'worker', 'file'])(
    'a cycle of %s fixtures that two tests enter from both ends fails both',
    (scope) => {
      const cycle = expect.stringMatching(
        new RegExp(`in a cycle: ${scope}(hen|egg) → ${scope}(hen|egg) → ${scope}\\1\\.`),
      );
      expect([result.errors[`${scope}hen`], result.errors[`${scope}egg`]]).toEqual([cycle, cycle]);
    },
  );

  test('getFixture while the file loads says where to call it', () => {
    expect(result.stderr).toContain('"reports" is asked for while the file is loading. Call it in a test or a hook.');
  });
});

describe.each(VERSIONS)('a shared fixture is known by its module and export, on Jest %s:', (version) => {
  let result;
  beforeAll(async () => {
    const files = {
      'make.js': `${PRELUDE} module.exports = (value) => fixture({ name: 'same', scope: 'run', setup: () => (trace('open ' + value), value) });`,
      'fixtures.js': `const make = require('./make');\nexports.one = make(1);\nexports.two = make(2); exports.alias = exports.one;`,
      'whole.js': `module.exports = require('./make')(3);`,
      'barrel.js': `exports.renamed = require('./fixtures').one;`,
      'early.js': `globalThis.early = require('./fixtures').two;`,
      'a.test.js': suite(`
        test('values', [inject(fixtures.one, fixtures.two, fixtures.alias, require('./whole'), require('./barrel').renamed, early)], (...values) => trace(values.join()));`),
    };
    const project = { transform: {}, preset: 'jest-jupiter', resetModules: true, setupFiles: ['./early.js'] };
    result = await run(version, files, { projects: ['p', 'q'].map((displayName) => ({ ...project, displayName })) });
  });

  test('not by its name, the way it was imported, or the project', () => {
    expect(result.events).toEqual(['open 1', 'open 2', 'open 3', '1,2,1,3,1,2', '1,2,1,3,1,2']);
  });
});

describe.each(VERSIONS)('what is not run starts nothing, on Jest %s:', (version) => {
  const files = {
    'fixtures.js': FIXTURES,
    'a.test.js': suite(`
      test('saves', [tag('db'), inject(fixtures.pool), resourceLock('rates'), resourceLock('users', { mode: 'read' })], () => {});
      describe('block', [tag('db'), isolated()], () => { beforeAll(() => getFixture(fixtures.server)); test('alone', () => {}); });
      test('unit', () => {});`),
    'source.test.js': suite(`
      test('rows', [tag('db'), methodSource(async ({ use }) => [(await use(fixtures.server)).ports.size])], () => {});`),
  };

  test('a tag filter that selects no test of the fixture', async () => {
    const { events, outcomes } = await run(version, files, { env: { JUPITER_TAGS: '!db' } });
    expect([events, outcomes.unit]).toEqual([[], 'passed']);
  });

  test("plan, which shows each test's locks and shared fixtures", async () => {
    const project = new Project(version, files);
    const { stdout } = await project.command(['plan', 'a.test']);
    expect(stdout).toContain(
      '+ saves  worker fixture pool, lock rates, read lock users\n  block\n    + alone  isolated\n  + unit\n',
    );
    expect(eventsOf(project)).toEqual([]);
  });

  test('plan starts, and closes, a fixture that a source asks for', async () => {
    const project = new Project(version, files);
    const { files: planned } = JSON.parse((await project.command(['plan', '--json'])).stdout);
    expect(planned[0].tests[0]).toMatchObject({
      locks: [
        { name: 'rates', mode: 'readWrite' },
        { name: 'users', mode: 'read' },
      ],
      sharedFixtures: [{ name: 'pool', scope: 'worker' }],
    });
    expect(planned[1].tests[0].titles).toEqual(['rows', '[1] 1']);
    expect(eventsOf(project)).toEqual(['open server', 'server signal', 'close server']);
  });
});

test.each(VERSIONS)("a shared value keeps no file's sandbox in memory, on Jest %s", async (version) => {
  const holds = (scope) =>
    `exports.${scope} = fixture({ name: 'a', scope: '${scope}', setup({ onClose }) { const timer = setInterval(() => {}, 1000); onClose(() => clearInterval(timer)); return ${scope === 'run' ? 1 : 'timer'}; } });`;
  const files = {
    'fixtures.js': `${PRELUDE} ${holds('run')} ${holds('worker')}
      exports.seen = fixture({ name: 'seen', scope: 'worker', setup: () => [] });`,
    // V8 holds a sandbox while one of its functions waits to be optimised in the background.
    'order.js': `require('node:v8').setFlagsFromString('--no-opt --no-maglev');
      ${PATH_SEQUENCER}`,
    // Jest 29 itself keeps the first sandbox, and Jest 30 can keep a later one.
    ...(version === '29' && { '0.test.js': `test('before', () => {});` }),
    'a.test.js': suite(`globalThis.marker = {};
      test('first', [inject(fixtures.run, fixtures.worker, fixtures.seen), resourceLock('a')], (run, worker, seen) => void require('node:vm').runInThisContext('(list, value) => list.push(new WeakRef(value))')(seen, marker));`),
    'b.test.js': suite(`test('between', [tag('t')], () => {});`),
    'c.test.js': suite(`test('collected', [inject(fixtures.seen)], async ([reference]) => {
      require('node:v8').setFlagsFromString('--expose-gc');
      for (let round = 0; round < 20; round += 1) { require('node:vm').runInNewContext('gc')(); await sleep(5); }
      expect(reference.deref()).toBeUndefined();
    });`),
  };
  // Measuring coverage keeps every function alive.
  const result = await run(version, files, { testSequencer: './order.js', env: { NODE_V8_COVERAGE: '' } });
  expect([failures(result), result.outcomes.collected]).toEqual([[], 'passed']);
});
