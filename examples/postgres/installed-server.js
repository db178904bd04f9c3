const { execFile } = require('node:child_process');
const { existsSync, readdirSync, realpathSync } = require('node:fs');
const { chown, mkdtemp, rm, writeFile } = require('node:fs/promises');
const { tmpdir } = require('node:os');
const { delimiter, dirname, join } = require('node:path');
const { promisify } = require('node:util');

// Debian and Ubuntu keep the server's programs off PATH.
const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65534;

/** The folder of an installed PostgreSQL's programs, or `undefined` when there is none. */
function findPostgres() {
  const releases = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...releases.map((name) => join(DEBIAN, name, 'bin'))];
  const program = folders.map((folder) => join(folder, 'postgres')).find(existsSync);
  return program && dirname(realpathSync(program));
}

/** Starts a server of its own from the programs in `bin`, and returns the function that stops it. */
async function startInstalled(bin, { host, port, user, password }) {
  const folder = await mkdtemp(join(tmpdir(), 'postgres-'));
  const remove = () => rm(folder, { recursive: true, force: true });
  // PostgreSQL refuses to run as root, which is the usual user in a container.
  const owner = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  const run = (name, ...args) =>
    promisify(execFile)(join(bin, name), ['--pgdata=data', ...args], { cwd: folder, ...owner });
  try {
    await writeFile(join(folder, 'password'), password);
    if (owner) await chown(folder, owner.uid, owner.gid);
    await run('initdb', `--username=${user}`, '--pwfile=password', '--auth=password', '--no-sync');
    const settings = `listen_addresses = '${host}'\nport = ${port}\nunix_socket_directories = ''\nfsync = off\n`;
    await writeFile(join(folder, 'data/postgresql.conf'), settings, { flag: 'a' });
    await run('pg_ctl', '--log=log', 'start');
  } catch (error) {
    await remove();
    throw error;
  }
  return () => run('pg_ctl', 'stop').finally(remove);
}

module.exports = { findPostgres, startInstalled };
