const { Project } = require('../../helpers/project');
const { PRELUDE } = require('../../helpers/sharing');

const FIXTURES = `${PRELUDE}
  const shared = (name, scope, setup) => (exports[name] = fixture({ name, scope, setup }));
  shared('server', 'run', ({ onClose }) => (trace('open'), onClose(() => trace('close')), { HOST: 'here' }));
  shared('environment', 'worker', async ({ use }) => {
    trace('environment');
    return { DATABASE_URL: 'db://me:' + 'hunter2'.repeat(2) + '@' + (await use(exports.server)).HOST };
  });
  shared('elsewhere', 'run', () => ({ HOST: 'far' + 'away' }));
  shared('absent', 'run', () => abort('no server is installed'));
  shared('broken', 'worker', () => { throw new Error('no room'); });
  shared('numbers', 'worker', () => ({ PORT: 5432 }));
  shared('text', 'run', () => 'db://far' + 'away');
  shared('narrow', 'file', () => ({}));
  exports.five = 5;`;

const tagged = (tags, source = `test('a', () => {});`) => `/** @tags ${tags} */\n${source}`;
const DB = { db: './fixtures#environment' };
const projectOf = (version, files, fixtureEnv = DB, more = {}, config = {}) =>
  new Project(version, { 'fixtures.js': FIXTURES, ...files }, { settings: { fixtureEnv, ...more }, ...config });

const IN_CHILD = `require('child_process').execFileSync(process.execPath, ['-p', 'process.env.DATABASE_URL']).toString().trim()`;

module.exports = { DB, FIXTURES, IN_CHILD, projectOf, tagged };
