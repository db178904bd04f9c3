const { expectOwnDeadlines } = require('../../../helpers/concurrent-deadlines');
const { BOTH_VERSIONS, run } = require('../../../helpers/project');

const HELPER = `const { fixture, getFixture } = require('jest-jupiter');
  const sleep = require('node:timers/promises').setTimeout;
  exports.connect = () => getFixture(fixture({ name: 'slow', scope: 'file', timeout: 20_000, setup: () => sleep(700) }));`;
const SUITE = `const connect = () => require('./helper').connect();
  test('test', () => connect(), 400);
  test('done', (done) => void connect().then(() => done()), 400);
  test('hangs afterwards', () => connect().then(() => new Promise(() => {})), 400);
  test('hangs', () => new Promise(() => {}), 50);
  describe('hooks', () => { beforeAll(connect, 400); afterEach(connect, 400); test('pass', () => {}); });
  test('has its own timers', () => expect(require('node:util').types.isProxy(setTimeout)).toBe(false));`;
const replacingTimers = (base) => `class extends require('${base}').TestEnvironment {
  async setup() { await super.setup(); Object.assign(this.global, { setTimeout, clearTimeout }); }
}`;

describe.each(BOTH_VERSIONS)(
  'on Jest %s, a wait for a fixture with a timeout is not the time of a plain test or hook',
  (version) => {
    test.each([
      ['under the preset', {}],
      ['under jsdom', { testEnvironment: 'jsdom' }],
      ['under our environment alone', { preset: undefined, testEnvironment: 'jest-jupiter/environment' }],
      ['under a subclass of ours that replaces the timers', { testEnvironment: './subclass.js' }],
      ['under such an environment, wrapped and alone', { preset: undefined, testEnvironment: './wrapped.js' }],
    ])('though only a helper, loaded late, names it: %s', async (_, config) => {
      const files = {
        'helper.js': HELPER,
        'subclass.js': `module.exports = ${replacingTimers('jest-jupiter/environment')};`,
        'wrapped.js': `module.exports = require('jest-jupiter/environment').withJupiterEnvironment(${replacingTimers('jest-environment-node')});`,
        'a.test.js': SUITE,
        'b.test.js': `const { connect } = require('./helper'); test.concurrent('concurrent', async () => { await null; await connect(); }, 400);`,
      };
      const { list, errors } = await run(version, files, config);
      expect(list.filter(({ status }) => status !== 'passed').map(({ title }) => title)).toEqual([
        'hangs afterwards',
        'hangs',
      ]);
      expect(errors['hangs afterwards']).toContain('Exceeded timeout of 400 ms for a test.');
    });
  },
);

test.each(BOTH_VERSIONS)('on Jest %s, each concurrent test goes by its own deadline', expectOwnDeadlines);
