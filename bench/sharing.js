const ts = require('typescript');
const { POSTGRES_FILES } = require('../test/helpers/postgres-example');
const { alternate, project, report } = require('./measure');
const { config, filesIn, JEST, PRESET, tenTests, times } = require('./suites');

const ROUNDS = 21;

/** The example's fixtures and what they need, as JavaScript: ts-jest and NestJS would hide a difference under their own time. */
const RECIPE = Object.fromEntries(
  Object.entries(POSTGRES_FILES).flatMap(([name, text]) => {
    if (name.startsWith('migrations/')) return [[name, text]];
    if (!/^test\/support\/|^test\/app\/setup|^src\/pool/.test(name)) return [];
    const compilerOptions = { target: 'es2022', module: 'node16' };
    return [[name.replace(/ts$/, 'js'), ts.transpileModule(text, { compilerOptions }).outputText]];
  }),
);

const ordersTests = () => `const { pool } = require('../src/pool');
  ${times(
    5,
    (n) => `test('t${n}', async () => {
    await pool.query("INSERT INTO orders VALUES ('A-1', 100)");
    expect((await pool.query('SELECT cents FROM orders')).rows).toEqual([{ cents: 100 }]);
  });`,
  ).join('\n')}`;

const GLOBAL_SETUP = `const { Client } = require('pg');
  const { findPostgres, startPostgres } = require('./test/support/installed-server');
  module.exports = async ({ maxWorkers }) => {
    const { url } = (globalThis.postgres = await startPostgres(findPostgres()));
    const { runner } = await import('node-pg-migrate');
    await Promise.all(Array.from({ length: maxWorkers }, async (_, n) => {
      const client = new Client(url);
      await client.connect();
      await client.query('CREATE DATABASE worker_' + (n + 1));
      await client.end();
      await runner({ databaseUrl: url + '/worker_' + (n + 1), dir: 'migrations', direction: 'up', migrationsTable: 'migrations', log() {} });
    }));
    process.env.SERVER_URL = url;
  };`;

const TRANSACTION_HOOKS = `const { pool } = require('./src/pool');
  let client, spy;
  beforeEach(async () => {
    client = await pool.connect();
    await client.query('BEGIN');
    spy = jest.spyOn(pool, 'query').mockImplementation(client.query.bind(client));
  });
  afterEach(async () => { spy.mockRestore(); await client.query('ROLLBACK'); client.release(); });
  afterAll(() => pool.end());`;

const SERVER_FOR_EACH_FILE = `const { TestEnvironment } = require('jest-environment-node');
  module.exports = class extends TestEnvironment {
    async setup() { await require('./start')({ maxWorkers: 1 }); this.global.process.env.DATABASE_URL = process.env.SERVER_URL + '/worker_1'; }
    async teardown() { await globalThis.postgres.stop(); await super.teardown(); }
  };`;

const inTwoWorkers = (command, expect) => (folder, more) =>
  command(JEST, [...config(folder, more), '--maxWorkers=2'], { expect, terminal: true });

function postgres(install) {
  const command = project(install, 'postgres', {
    ...RECIPE,
    'start.js': GLOBAL_SETUP,
    'stop.js': `module.exports = () => globalThis.postgres.stop();`,
    'address.js': `process.env.DATABASE_URL = process.env.SERVER_URL + '/worker_' + process.env.JEST_WORKER_ID;`,
    'hooks.js': TRANSACTION_HOOKS,
    'environment.js': SERVER_FOR_EACH_FILE,
    ...filesIn('orders', 40, ordersTests),
  });
  const jest = (more) => inTwoWorkers(command, '200 passed, 200 total')('orders', { transform: {}, ...more });
  const hooks = { setupFilesAfterEnv: ['./hooks.js'] };
  const byHand = jest({
    globalSetup: './start.js',
    globalTeardown: './stop.js',
    setupFiles: ['./address.js'],
    ...hooks,
  });
  const fixtures = jest({
    ...PRESET,
    setupFilesAfterEnv: ['./test/app/setup.js'],
    testEnvironmentOptions: { jupiter: { fixtureEnv: './test/support/database#environment' } },
  });
  report(
    '40 files of 5 tests against PostgreSQL',
    alternate({ 'globalSetup by hand': byHand, 'the recipe': fixtures, 'by hand again (noise)': byHand }, ROUNDS),
  );
  const forEachFile = jest({ testEnvironment: './environment.js', ...hooks });
  report('The same', alternate({ 'a server for each file': forEachFile, 'the recipe': fixtures }, 3, { warm: false }));
}

function automaticFixtures(install) {
  const [open, close] = ['globalThis.cart = new Map()', 'delete globalThis.cart'];
  for (const files of [100, 25]) {
    const command = project(install, 'automatic-fixtures', {
      ...filesIn('plain', files, () => times(100 / files, () => tenTests('')).join('\n')),
      'hooks.js': `beforeEach(() => { ${open}; }); afterEach(() => { ${close}; });`,
      'fixtures.js': `const { annotate, fixture, withFixtures } = require('jest-jupiter');
        annotate(withFixtures(fixture({ name: 'cart', setup({ onClose }) { ${open}; onClose(() => ${close}); } })));`,
    });
    const jest = (setup) =>
      inTwoWorkers(command, '1000 passed, 1000 total')('plain', { ...PRESET, setupFilesAfterEnv: [setup] });
    report(
      `1,000 tests in ${files} files`,
      alternate({ 'beforeEach and afterEach': jest('./hooks.js'), withFixtures: jest('./fixtures.js') }, ROUNDS),
    );
  }
}

function locks(install) {
  const IMPORT = `const { describe, resourceLock, test } = require('jest-jupiter');\n`;
  const lock = (n) => `[resourceLock('lock ${n}')], `;
  for (const files of [100, 25]) {
    const file = (list) => IMPORT + times(100 / files, () => tenTests(list)).join('\n');
    const command = project(install, 'locks', {
      ...filesIn('free', files, () => file('')),
      ...filesIn('locked', files, (n) => file(lock(n))),
    });
    const jest = inTwoWorkers(command, '1000 passed, 1000 total');
    report(
      `1,000 tests in ${files} files`,
      alternate({ 'no lock': jest('free', PRESET), 'a free lock each': jest('locked', PRESET) }, ROUNDS),
    );
  }
}

module.exports = { automaticFixtures, locks, postgres };
