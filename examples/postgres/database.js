const { randomUUID } = require('node:crypto');
const { fixture } = require('jest-jupiter');
const { Pool } = require('pg');
const { startPostgres } = require('./server');
const { ORDERS, SETTINGS } = require('./shop');

function connect(address, onClose) {
  const pool = new Pool(address);
  // Without a listener, an idle connection throws when Ctrl-C stops the server.
  pool.on('error', () => {});
  onClose(() => pool.end());
  return pool;
}

// One server for the run. Others get a copy of its address.
const postgres = fixture({
  name: 'postgres',
  scope: 'run',
  timeout: 120_000,
  async setup({ onClose }) {
    const { address, stop } = await startPostgres();
    onClose(stop);
    await connect(address, onClose).query(SETTINGS);
    return address;
  },
});

// Each worker's connections to the one database that they all share.
const settings = fixture({
  name: 'settings',
  scope: 'worker',
  setup: async ({ use, onClose }) => connect(await use(postgres), onClose),
});

// A database for each worker, kept from file to file.
const pool = fixture({
  name: 'pool',
  scope: 'worker',
  async setup({ use, onClose }) {
    const database = `worker_${randomUUID().slice(0, 8)}`;
    await (await use(settings)).query(`CREATE DATABASE ${database}`);
    const own = connect({ ...(await use(postgres)), database }, onClose);
    await own.query(ORDERS);
    return own;
  },
});

// A transaction for each test, rolled back afterwards.
const transaction = fixture({
  name: 'transaction',
  async setup({ use, onClose }) {
    const client = await (await use(pool)).connect();
    onClose(() => client.release());
    await client.query('BEGIN');
    onClose(() => client.query('ROLLBACK'));
    return client;
  },
});

module.exports = { pool, postgres, settings, transaction };
