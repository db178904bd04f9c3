const { failures, PATH_SEQUENCER, Project, run, VERSIONS } = require('../../../helpers/project');
const { count, PRELUDE, suite } = require('../../../helpers/sharing');

const FILES = {
  'fixtures.js': `${PRELUDE}
    exports.server = fixture({ name: 'server', scope: 'run', setup({ onClose, env }) {
      trace('open server');
      onClose(async () => { await sleep(20); trace('close server'); if (env.CLOSING_FAILS) throw new Error('the port is stuck'); });
    } });
    exports.pool = fixture({ name: 'pool', scope: 'worker', async setup({ use, onClose }) {
      await use(exports.server);
      trace('open pool');
      onClose(async () => { await sleep(700); trace('close pool'); });
    } });`,
  'filtering.js': `module.exports = class extends require('jest-runner').default {
    runTests(tests, ...rest) { return super.runTests(tests.filter(({ path }) => !path.includes('left-out')), ...rest); }
  };`,
  'linting.js': `module.exports = class {
    async runTests(tests, watcher, onStart, onResult, onFailure) {
      for (const test of tests) { await onStart(test); await onFailure(test, { message: 'lint says no', stack: 'lint says no' }); }
    }
  };`,
  'failing.js': `module.exports = class {
    async runTests([test], watcher, onStart, onResult) {
      const failed = { ancestorTitles: [], title: 'lint', fullName: 'lint', status: 'failed', failureMessages: ['no'] };
      await onStart(test);
      await onResult(test, { ...require('@jest/test-result').createEmptyTestResult(), testFilePath: test.path, numFailingTests: 1, testResults: [failed] });
    }
  };`,
  'order.js': PATH_SEQUENCER,
  'a.test.js': suite(`test('a', [inject(fixtures.pool), resourceLock('x')], () => {});`),
  'b.test.js': suite(`test('b', [inject(fixtures.pool), isolated()], () => {});`),
  'left-out.test.js': `test('left out', () => {});`,
};

const wrapped = (version, config) =>
  new Project(version, {
    ...FILES,
    'jest.config.js': `const { withJupiter } = require('jest-jupiter/config');
      module.exports = withJupiter(withJupiter(${JSON.stringify({ transform: {}, ...config })}));`,
  });

describe.each(VERSIONS)("a project's own runner, on Jest %s,", (version) => {
  test.each([[[]], [['--workers']]])(
    'is wrapped by withJupiter if it extends jest-runner, and still filters: %j',
    async (args) => {
      const { outcomes, events, stderr } = await wrapped(version, { runner: './filtering.js' }).jest(args);
      expect(outcomes).toEqual({ a: 'passed', b: 'passed' });
      expect([count(events, 'close pool'), events.at(-1)]).toEqual([count(events, 'open pool'), 'close server']);
      expect(stderr).not.toContain('failed to exit');
    },
  );

  test('fails the run when a fixture fails to close', async () => {
    const { code, stderr } = await wrapped(version, { runner: './filtering.js' }).jest([], { CLOSING_FAILS: '1' });
    expect([code, stderr.includes('"server" failed: the port is stuck')]).toEqual([1, true]);
  });

  test('shares run fixtures with other projects, and runs as it is if it is of another kind', async () => {
    const projects = [
      { testMatch: ['**/a.test.js'], transform: {} },
      { testMatch: ['**/b.test.js'], transform: {}, runner: '<rootDir>/filtering.js' },
      { testMatch: ['**/left-out.test.js'], transform: {}, runner: '<rootDir>/linting.js' },
    ];
    const result = await wrapped(version, { projects }).jest(['--workers']);
    expect([result.outcomes, failures(result)]).toEqual([
      { a: 'passed', b: 'passed' },
      [expect.stringContaining('lint says no')],
    ]);
    expect(result.events.filter((event) => event.endsWith('server'))).toEqual(['open server', 'close server']);
  });

  test.each([
    ['ours', undefined],
    ['a wrapped one', './filtering.js'],
  ])('or two projects with one runner, %s, end the run by closing', async (_, runner) => {
    const projects = ['a', 'b'].map((name) => ({
      displayName: name,
      testMatch: [`**/${name}.test.js`],
      transform: {},
      runner,
    }));
    for (const args of [[], ['--workers']]) {
      const { code, events } = await wrapped(version, { projects }).jest(args, { CLOSING_FAILS: '1' });
      expect([code, events.filter((event) => event.endsWith('server'))]).toEqual([1, ['open server', 'close server']]);
    }
  });

  test('of another kind closes the fixtures before its result makes Jest bail', async () => {
    const projects = [
      { testMatch: ['**/a.test.js'], transform: {} },
      { testMatch: ['**/left-out.test.js'], transform: {}, runner: '<rootDir>/failing.js' },
    ];
    const { code, events } = await wrapped(version, { projects, testSequencer: './order.js' }).jest(['--bail']);
    expect([code, events]).toEqual([1, ['open server', 'open pool', 'close pool', 'close server']]);
  });

  test('is still found when a flag replaces testEnvironmentOptions', async () => {
    const { outcomes } = await wrapped(version, { runner: './filtering.js' }).jest([
      '--testEnvironmentOptions={"a":1}',
    ]);
    expect(outcomes).toEqual({ a: 'passed', b: 'passed' });
  });

  test('is asked for by label when that flag leaves two possible', async () => {
    const projects = [{ runner: './filtering.js' }, { runner: './linting.js' }];
    const { code, stderr } = await wrapped(version, { projects }).jest(['--testEnvironmentOptions={"a":1}']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Give each project a displayName')]);
  });

  describe('beside the preset alone', () => {
    let result;
    beforeAll(async () => {
      const rest = suite(`
        test('released', [valueSource(1), inject(tempDir)], () => {});
        test('fixture', [inject(fixtures.server)], () => {});
        test.concurrent('concurrent', [resourceLock('x')], () => trace('ran'));
        describe('block', [resourceLock('x')], () => { beforeAll(() => trace('ran')); test('x', () => {}); });`);
      result = await run(version, { ...FILES, 'rest.test.js': rest }, { runner: './filtering.js' });
    });

    test('keeps all that needs no shared resource working', () => {
      expect(result.outcomes['released [1] 1']).toBe('passed');
    });

    test.each(['a', 'b', 'fixture', 'concurrent', 'block x'])(
      'makes the first use of one say what to do: %s',
      (name) => {
        expect(result.errors[name]).toMatch(/needs jest-jupiter's runner.*wrap the config in withJupiter/);
      },
    );

    test('runs nothing without its lock', () => {
      expect(result.events).toEqual([]);
    });
  });
});
