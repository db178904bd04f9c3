const { existsSync, readFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { runSuite } = require('../../build/entries/testkit');
const { HOME } = require('../support/install');
const { IMPORTS, VERSIONS } = require('../support/project');

const HELPERS = `${IMPORTS}
const never = () => new Promise(() => {});
const fail = (message) => { throw new Error(message); };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const traced = (name, scope, setup = () => name) =>
  fixture({ name, scope, async setup(context) { const value = await setup(context); trace('open ' + name); context.onClose(() => trace('close ' + name)); return value; } });
`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  async function suite(source, options) {
    const result = await runSuite(HELPERS + source, { cwd: join(HOME, version), ...options });
    const byName = (read) => Object.fromEntries(result.tests.map((each) => [each.fullName, read(each)]));
    return {
      ...result,
      named: byName((each) => each),
      said: byName(({ outcome, reason, errors }) =>
        [outcome, reason, ...errors.map((text) => text.split('\n')[0])].filter(Boolean).join(' | '),
      ),
    };
  }

  test('fixtures live for their scope, use one another and close in reverse', async () => {
    const { events, exitCode } = await suite(`
      const file = traced('file', 'file');
      const block = traced('block', 'suite', ({ use }) => use(file));
      const own = traced('own', 'test', ({ use }) => use(block));
      const disposable = fixture({ name: 'd', setup: () => ({ [Symbol.asyncDispose]: async () => trace('disposed') }) });
      describe('one', () => {
        test('a', [methodSource(async ({ use }) => [await use(file), 'b']), inject(own), when(false, inject(own)), inject(disposable)], (row, value, absent, _, done) => { trace([row, value, absent]); done(); });
      });
      describe('two', () => { test('plain', async () => trace(await currentTest().use(own))); });`);
    expect(exitCode).toBe(0);
    expect(events).toEqual([
      ...[
        'open file',
        'open block',
        'open own',
        'file,file,',
        'disposed',
        'close own',
        'open own',
        'b,file,',
        'disposed',
        'close own',
        'close block',
      ],
      ...['open block', 'open own', 'file', 'close own', 'close block', 'close file'],
    ]);
  });

  test('bad extensions and fixtures fail their own tests, clearly, and clean-up always runs', async () => {
    const { said, events, errors } = await suite(`
      jest.setTimeout(300);
      const ext = (members) => extendWith({ name: 'mine', ...members });
      const a = fixture({ name: 'a', setup: ({ use }) => use(b) }), b = fixture({ name: 'b', setup: async ({ use }) => (await null, use(a)) });
      const leaky = fixture({ name: 'leaky', setup: ({ onClose }) => onClose(() => fail('in clean-up')) });
      test('never', [ext({ aroundTest() {} }), expectedToFail()], () => {});
      test('twice', [ext({ async aroundTest(proceed) { await proceed(); await proceed().catch(() => {}); } })], () => {});
      test('unawaited', [ext({ aroundTest(proceed) { proceed(); } })], () => fail('seen anyway'));
      test('hangs', [ext({ beforeEach: never, afterEach: () => trace('after hang') })], () => {});
      test('slow fixture', [inject(fixture({ name: 'slow', setup: never }))], () => {});
      test('cycle', [inject(a)], () => {});
      test('wide', [inject(fixture({ name: 'wide', scope: 'file', setup: ({ use }) => use(tempDir) }))], () => {});
      test('timeout', [inject(traced('timeout')), timeout(10)], never);
      test('abort', [inject(traced('abort'))], () => abort('why'));
      test('both', [inject(leaky)], () => fail('in the test'));
      test('env', [withEnv({ A: '1' }), concurrent()], async () => {});
      test('unknown', [dependsOn('nevre')], () => {});
      test('x', [dependsOn('y')], () => {});
      test('y', [dependsOn('x')], () => {});
      test('watcher', [ext({ onResult: () => fail('in the watcher') })], () => {});
      test('late', [inject(fixture({ name: 'late', scope: 'file', setup: ({ onClose }) => onClose(() => fail('at the end')) }))], () => {});`);
    expect(said).toEqual({
      never: 'failed | Error: aroundTest of mine never called proceed. Call proceed exactly once, and await it.',
      twice: 'failed | Error: aroundTest of mine called proceed twice. Call proceed exactly once, and await it.',
      unawaited: 'failed | Error: seen anyway',
      hangs: expect.stringContaining('failed | Error: beforeEach of mine timed out after 300 ms'),
      'slow fixture': expect.stringContaining('The setup of the fixture "slow" timed out'),
      cycle: expect.stringContaining('in a cycle: a → b → a'),
      wide: expect.stringContaining('"wide" (scope file) cannot use "tempDir" (scope test)'),
      timeout: 'failed | Error: Exceeded timeout of 10 ms for a test.',
      abort: 'aborted | why',
      both: 'failed | Error: in the test | Error: in clean-up',
      env: expect.stringContaining('withEnv cannot be used on a concurrent test'),
      unknown: 'failed | Error: dependsOn: no sibling is named "nevre". Did you mean "never"?',
      x: expect.stringContaining('cycle: "x" → "y" → "x"'),
      y: expect.stringContaining('cycle: "y" → "x" → "y"'),
      watcher: 'passed',
      late: 'passed',
    });
    expect(events).toEqual(['after hang', 'open timeout', 'close timeout', 'open abort', 'close abort']);
    expect(errors).toEqual([expect.stringContaining('at the end')]);
  });

  test('currentTest is right in each of several concurrent tests, and has the error in afterEach', async () => {
    const { events, said } = await suite(`
      const check = (name, ms) => async () => { await sleep(ms); expect(currentTest().name).toBe(name); currentTest().report('ms', ms); };
      globalThis.test.concurrent('p1', check('p1', 30));
      globalThis.test.concurrent('p2', check('p2', 1));
      const seen = new Set();
      for (const ms of [20, 1]) test.concurrent('twin', async () => { await sleep(ms); expect(seen.has(currentTest())).toBe(false); seen.add(currentTest()); });
      describe('block', [concurrent(), extendWith({ name: 'x', beforeEach: (c) => c.store('s').set('name', c.name) })], () => {
        let ready, release;
        const gate = new Promise((resolve) => (release = resolve));
        beforeAll(async () => { await sleep(20); ready = true; });
        const own = fixture({ name: 'own', setup: ({ name }) => name });
        for (const name of ['e1', 'e2']) test(name, [inject(own)], async (value) => {
          expect(ready).toBe(true);
          if (name === 'e2') release();
          await gate;
          expect([value, currentTest().name, currentTest().store('s').get('name')]).toEqual([name, name, name]);
        });
      });
      describe('errors', () => {
        afterEach(() => trace(currentTest().fullName + ': ' + currentTest().error?.message));
        globalThis.test('plain', () => fail('one'));
        test('injected', [inject(tempDir)], () => fail('two'));
        test('fine', () => {});
        afterAll(() => expect(currentTest).toThrow('no test is running'));
      });`);
    expect(Object.keys(said).filter((name) => said[name] !== 'passed')).toEqual(['errors plain', 'errors injected']);
    expect(events).toEqual(['errors plain: one', 'errors injected: two', 'errors fine: undefined']);
  });

  test("extensions run after Jest's mock resets, and can require modules and use timers", async () => {
    const { exitCode, output } = await suite(
      `
      let count = 0;
      const load = () => { jest.isolateModules(() => require('./package.json') && require('./empty')); jest.useFakeTimers(); jest.runAllTimers(); jest.useRealTimers(); count += 1; };
      test('first', () => {});
      describe('block', [extendWith({ name: 'x', beforeAll: load, afterAll: load, onResult: load, beforeEach: () => jest.spyOn(Math, 'random').mockReturnValue(4) })], () => {
        test('a', () => expect(Math.random()).toBe(4));
      });
      test('last', () => expect([count, Math.random() < 1]).toEqual([3, true]));`,
      { config: { restoreMocks: true }, files: { 'empty.js': '' } },
    );
    expect({ exitCode, output }).toMatchObject({ exitCode: 0 });
  });

  test('retry reruns its own test with each-hooks and fresh fixtures', async () => {
    const { events, named, output } = await suite(`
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
      });`);
    expect(events).toEqual([...Array(2).fill(['before', 'open f', 'after', 'close f']).flat(), 'aborted']);
    expect(named['hooked flaky']).toMatchObject({
      outcome: 'passed',
      flaky: true,
      failedAttempts: [expect.stringContaining('expect.assertions(1)')],
    });
    expect(named.evidence).toMatchObject({
      entries: [{ value: '2' }],
      attachments: [{ name: 'attempt-1-log' }, { name: 'log' }],
    });
    expect(named.neighbour).not.toHaveProperty('failedAttempts');
    for (const name of ['outer hopeless', 'outer picky'])
      expect(named[name]).toMatchObject({ outcome: 'failed', failedAttempts: [expect.any(String)] });
    expect(output).toMatch(/Flaky: 1 test\n {2}suite.test.js:\d+ {2}hooked › flaky \(passed on attempt 2\)/);
  });

  test('the controls order, skip and invert as they say', async () => {
    const { said, events } = await suite(`
      const t = (name, list, body = () => {}) => test(name, list, () => { trace(name); body(); });
      describe('order', () => { t('none', []); t('two', [order(2)]); t('needs none', [order(0), dependsOn('none')]); t('one', [order(1)]); });
      describe('depends', () => {
        test('late', [dependsOn('bad')], () => {});
        test('bad', [valueSource(1, 2)], (n) => expect(n).toBe(1));
        describe('block', [dependsOn('late')], () => { beforeAll(() => trace('never')); test('a', () => {}); });
      });
      describe('steps', [stepwise()], () => {
        test('a', () => {}); test('b', () => fail('b')); test('c', () => {});
        describe('nested', () => { beforeAll(() => trace('never')); test('d', () => {}); });
      });
      test('known', [when(true, expectedToFail('a bug'))], () => fail('bug'));
      test('fixed', [expectedToFail('a bug')], () => {});
      test('elsewhere', [when(false, expectedToFail())], () => {});
      test('r', [repeated(3, { failureThreshold: 1 })], () => expect(currentTest().repetition.current).toBe(1));
      process.env.KEPT = process.env.UNSET = 'old';
      const env = () => [process.env.KEPT, process.env.UNSET, process.env.ADDED].join();
      describe('env', [withEnv({ KEPT: 'block' })], () => {
        beforeAll(() => trace(env()));
        test('a', [withEnv({ KEPT: 'test', UNSET: undefined, ADDED: 'new' })], () => { trace(env()); fail('x'); });
      });
      test('restored', () => trace(env() + ('ADDED' in process.env)));`);
    expect(events).toEqual(['none', 'needs none', 'one', 'two', 'block,old,', 'test,,new', 'old,old,false']);
    expect(said).toMatchObject({
      'depends late': 'disabled | depends on "bad", which failed',
      'depends block a': 'disabled | depends on "late", which was skipped',
      'steps a': 'passed',
      'steps c': 'aborted | the earlier step "b" failed',
      'steps nested d': 'aborted | the earlier step "b" failed',
      known: 'passed | a bug',
      fixed: expect.stringMatching(/^failed.*expected to fail \(a bug\), but it passed/),
      elsewhere: 'passed',
      'r repetition 3 of 3': 'aborted | the failure threshold was reached: 1 repetition failed',
    });
  });

  test('tempDir is removed without following links, or kept on failure', async () => {
    const { events, output } = await suite(
      `
      const fs = require('fs');
      test('fails', [inject(tempDir)], (dir) => { trace(dir); fs.writeFileSync(dir + '/proof', 'kept'); fail('x'); });
      let first;
      test('links', [inject(tempDir)], (dir) => { trace((first = dir)); fs.mkdirSync(dir + '/locked'); fs.symlinkSync(__dirname, dir + '/locked/out'); fs.chmodSync(dir + '/locked', 0o500); });
      test('replaced', [inject(tempDir)], (dir) => { trace(dir); fs.rmdirSync(dir); fs.symlinkSync(__dirname, dir); });
      test('target', () => trace(fs.existsSync(__filename)));`,
      { settings: { properties: { 'tempDir.keepOnFailure': true } } },
    );
    const [kept, linked, replaced, targetExists] = events;
    expect(readFileSync(join(kept, 'proof'), 'utf8')).toBe('kept');
    rmSync(kept, { recursive: true });
    expect(output).toContain(`"fails" failed, so its tempDir was kept: ${kept}`);
    expect([existsSync(linked), existsSync(replaced), targetExists]).toEqual([false, false, 'true']);
  });
});
