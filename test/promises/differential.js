const { Project, BOTH_VERSIONS } = require('../helpers/project');

const SUITES = {
  'hooks.test.js': `
    const fail = (message) => () => { trace(message); throw new Error(message); };
    for (const [name, hook] of Object.entries({ beforeAll, beforeEach, afterEach, afterAll })) {
      describe(name, () => {
        hook(fail(name));
        hook(() => trace('second ' + name));
        afterEach(() => trace('cleanup ' + name));
        test('a', () => trace('a ' + name));
        describe('nested', () => { beforeAll(() => trace('nested')); test('b', () => {}); });
      });
    }
    describe('slow hook', () => { beforeEach(() => new Promise(() => {}), 10); test('a', () => {}); });`,
  'kinds.test.js': `
    const { sum } = require('./sum');
    test.each([[1, 2, 3], [1, 1, 3]])('each %i %i', (a, b, c) => expect(sum(a, b)).toBe(c));
    test.each\`
      a | b
      \${1} | \${2}\`('table $a', ({ a, b }, done) => { expect(a).toBe(b); done(); });
    test.each([])('bad table', () => {});
    describe.each([1, 2])('block %i', (n) => { it('inner', () => expect(n).toBe(1)); });
    test.concurrent('concurrent', async () => { await null; expect(1).toBe(2); });
    test.concurrent.each([1])('concurrent each', async () => {});
    test.failing('failing', () => { throw new Error('expected'); });
    test.failing('not failing', () => {});
    test.failing.each([1])('failing each', () => {});
    test.todo('todo');
    test.skip('skip', () => {});
    test.skip.each([1])('skip each', () => {});
    describe.skip('skipped', () => { test('a', () => {}); test.todo('b'); });
    test('done', (done) => { setTimeout(done, 1); });
    test('done with an error', (done) => done(new Error('late')));
    test('done and a promise', async (done) => done());
    test('generator', function* () { expect(yield Promise.resolve(1)).toBe(2); });
    test('timeout', () => new Promise(() => {}), 10);
    test('returns', () => 1);
    test('throws a string', () => { throw 'text'; });
    test('assert', () => require('assert').strictEqual(1, 2));
    test('count', () => expect.assertions(1));
    test('nested', () => { test('inside', () => {}); });
    test('timers', () => { jest.useFakeTimers(); const f = jest.fn(); setTimeout(f, 1e6); jest.runAllTimers(); jest.useRealTimers(); expect(f).toHaveBeenCalled(); });
    test('snapshot', () => { expect({ a: 1 }).toMatchSnapshot(); expect(1).toMatchInlineSnapshot('2'); });
    test(class Named {}, () => {});`,
  'only.test.js': `
    test('out', () => {});
    test.only('in', () => {});
    describe.only('block', () => { test('a', () => {}); test.todo('b'); });
    describe.skip('skipped', () => { describe.only('focused inside', () => { test('c', () => {}); }); });`,
  'retries.test.js': `
    jest.retryTimes(2, { logErrorsBeforeRetry: true });
    let runs = 0;
    test('flaky', () => expect((runs += 1)).toBe(2));
    test('hopeless', () => expect(1).toBe(2));`,
  'missing.test.js': `\ntest('no function');`,
  'promise.test.js': `\ndescribe('async', async () => {});`,
};

const PLAIN = {
  transform: {},
  setupFiles: ['<rootDir>/trace.cjs'],
  testLocationInResults: true,
  coverageProvider: 'v8',
};
const SET_UPS = {
  'without the preset': [PLAIN, ''],
  'with the preset': [{ ...PLAIN, preset: 'jest-jupiter' }, ''],
  'with our test and describe': [
    { ...PLAIN, preset: 'jest-jupiter' },
    `const { describe, it, test } = require('jest-jupiter');`,
  ],
  'with our API imported, and a fixture with a timeout defined': [
    { ...PLAIN, preset: 'jest-jupiter' },
    `const { fixture, getFixture } = require('jest-jupiter'); fixture({ name: 'slow', timeout: 1, setup() {} }); // getFixture(slow)`,
  ],
};

/** As a tracing environment does. */
const WRAPPING = `require('./trace.cjs');
  module.exports = class extends require('jest-environment-node').TestEnvironment {
    handleTestEvent({ name, test }) {
      if (name !== 'test_fn_start' || test.fn.length > 0 || test.fn.constructor.name === 'GeneratorFunction') return;
      const { fn } = test;
      test.fn = function () { trace('enter ' + test.name); const result = fn.call(this); trace('leave'); return result; };
    }
  };`;

/** Everything that a user can see of a run, without times. Jest's own frames differ with the depth of its promises. */
async function observe(project, [config, imports], args) {
  const suites = Object.entries(SUITES).map(([name, source]) => [name, `${imports}\n\n\n${source}`]);
  project.write({ ...Object.fromEntries(suites), 'jest.config.json': JSON.stringify(config) });
  const { code, files, events, json, stderr } = await project.jest(['--ci', '--no-cache', ...args]);
  const seen = JSON.stringify(
    {
      code,
      events,
      files,
      snapshot: json.snapshot,
      coverage: json.coverageMap,
      totals: stderr.match(/^Tests: .*/m)[0],
    },
    (key, value) => {
      // Jest 29 places the test for a bad table in its own code.
      if (value?.title === 'bad table') return { ...value, location: undefined };
      if (/^(?:duration|startAt|startTime|endTime)$/.test(key)) return undefined;
      return typeof value === 'string'
        ? value
            .replace(/\n *Symbol\(.*/g, '')
            .replace(/\n +at .*(?:node_modules[\\/]jest-(?!jupiter)|node:|<anonymous>\)).*/g, '')
        : value;
    },
  );
  return JSON.parse(seen);
}

/** Declares the tests. Each row is a title and Jest's arguments. */
function compareWithPlainJest(ways) {
  describe.each(BOTH_VERSIONS)('plain tests on Jest %s', (version) => {
    describe.each(ways)('%s', (_, args) => {
      const [plain, ...others] = Object.keys(SET_UPS);
      const seen = {};
      beforeAll(async () => {
        const project = new Project(version, {
          'sum.js': 'exports.sum = (a, b) => a + b;\nexports.unused = () => {};',
          'wrapping.js': WRAPPING,
          'jest.config.json': '{}',
        });
        for (const [name, setUp] of Object.entries(SET_UPS)) seen[name] = await observe(project, setUp, args);
      });

      test('run without the preset, so there is something to compare with', () => {
        expect(seen[plain].events.length).toBeGreaterThan(0);
      });

      test.each(others)('give the same results, messages and locations %s', (name) => {
        expect(seen[name]).toEqual(seen[plain]);
      });
    });
  });
}

module.exports = { compareWithPlainJest };
