const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts PostgreSQL on loopback, in a temporary folder that `stop` removes. */
async function startPostgres() {
  const { default: EmbeddedPostgres } = await import('embedded-postgres');
  const address = { host: '127.0.0.1', port: await freePort(), user: 'postgres', password: randomUUID() };
  const server = new EmbeddedPostgres({
    ...address,
    databaseDir: join(tmpdir(), `postgres-${randomUUID()}`),
    persistent: false,
    // npm may have left out the package's install script, which makes these links.
    autoRehydrateSymlinks: true,
    initdbFlags: ['--no-sync'],
    postgresFlags: ['-c', 'listen_addresses=127.0.0.1', '-c', 'unix_socket_directories=', '-c', 'fsync=off'],
    onLog() {},
  });
  await server.initialise();
  await server.start();
  return { address, stop: () => server.stop() };
}

module.exports = { startPostgres };
