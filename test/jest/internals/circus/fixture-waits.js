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

/** Declares the tests. Each row is a title and a config, which may name a file of `environments`. */
function testFixtureWaits(setUps, environments = {}) {
  describe.each(BOTH_VERSIONS)(
    'on Jest %s, a wait for a fixture with a timeout is not the time of a plain test or hook',
    (version) => {
      test.each(setUps)('though only a helper, loaded late, names it: %s', async (_, config) => {
        const files = {
          ...environments,
          'helper.js': HELPER,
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
}

module.exports = { testFixtureWaits };
