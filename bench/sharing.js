const { POSTGRES_FILES } = require('../test/helpers/postgres-example');
const { alternate, project, report } = require('./measure');
const { config, filesIn, JEST, PRESET, tenTests, times } = require('./suites');

const BODY = `await saveOrder(db, 100); expect(await listOrders(db)).toEqual([100]);`;
const SHOP = `const { listOrders, ORDERS, saveOrder, SETTINGS } = require('../shop');`;

const withFixtures = () => `${SHOP}
  const { inject, test } = require('jest-jupiter');
  const { transaction } = require('../database');
  ${times(5, (n) => `test('t${n}', [inject(transaction)], async (db) => { ${BODY} });`).join('\n')}`;

/** `before` sets `address`, and `after` follows the closing of the connection. */
const withHooks = (before, after) => `${SHOP}
  const { Client } = require('pg');
  let db, address, stop;
  beforeAll(async () => { ${before} db = new Client(address); await db.connect(); if (stop) await db.query(ORDERS); }, 120000);
  afterAll(async () => { await db.end(); ${after} });
  beforeEach(() => db.query('BEGIN'));
  afterEach(() => db.query('ROLLBACK'));
  ${times(5, (n) => `test('t${n}', async () => { ${BODY} });`).join('\n')}`;

const GLOBAL_SETUP = `const { Client } = require('pg');
  const { ORDERS, SETTINGS } = require('./shop');
  async function query(address, text) { const client = new Client(address); await client.connect(); await client.query(text); await client.end(); }
  module.exports = async ({ maxWorkers }) => {
    const { address } = (globalThis.postgres = await require('./server').startPostgres());
    await query(address, SETTINGS);
    await Promise.all(Array.from({ length: maxWorkers }, async (_, n) => {
      await query(address, 'CREATE DATABASE worker_' + (n + 1));
      await query({ ...address, database: 'worker_' + (n + 1) }, ORDERS);
    }));
    process.env.ADDRESS = JSON.stringify(address);
  };`;

// Jest's sandbox cannot import an ES module without a flag, so an environment hands the function in.
const ENVIRONMENT = `const { TestEnvironment } = require('jest-environment-node');
  module.exports = class extends TestEnvironment {
    async setup() { await super.setup(); this.global.startPostgres = require('./server').startPostgres; }
  };`;

const inTwoWorkers = (command, expect) => (folder, more) =>
  command(JEST, [...config(folder, more), '--maxWorkers=2'], { expect, terminal: true });

function postgres(install) {
  const command = project(install, 'postgres', {
    ...POSTGRES_FILES,
    'start.js': GLOBAL_SETUP,
    'stop.js': `module.exports = () => globalThis.postgres.stop();`,
    'environment.js': ENVIRONMENT,
    ...filesIn('fixtures', 40, withFixtures),
    ...filesIn('global', 40, () =>
      withHooks(
        `address = { ...JSON.parse(process.env.ADDRESS), database: 'worker_' + process.env.JEST_WORKER_ID };`,
        '',
      ),
    ),
    ...filesIn('each', 40, () => withHooks(`({ address, stop } = await startPostgres());`, 'await stop();')),
  });
  const jest = inTwoWorkers(command, '200 passed, 200 total');
  const byHand = jest('global', { globalSetup: './start.js', globalTeardown: './stop.js' });
  const fixtures = jest('fixtures', PRESET);
  report(
    '40 files of 5 tests against PostgreSQL',
    alternate({ 'globalSetup by hand': byHand, 'shared fixtures': fixtures, 'by hand again (noise)': byHand }, 31),
  );
  const forEachFile = jest('each', { testEnvironment: './environment.js' });
  report('The same', alternate({ 'a server for each file': forEachFile, 'shared fixtures': fixtures }, 3));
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
      alternate({ 'no lock': jest('free', PRESET), 'a free lock each': jest('locked', PRESET) }, 21),
    );
  }
}

module.exports = { locks, postgres };
