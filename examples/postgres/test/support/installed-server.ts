import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { chown, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

// Debian and Ubuntu keep the server's programs off PATH.
const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65534;

/** The folder of an installed PostgreSQL's programs, or `undefined` when there is none. */
export function findPostgres(): string | undefined {
  const releases = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...releases.map((name) => join(DEBIAN, name, 'bin'))];
  const program = folders.map((folder) => join(folder, 'postgres')).find(existsSync);
  return program && dirname(realpathSync(program));
}

async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts a server on loopback from the programs in `bin`, in a temporary folder that `stop` removes. */
export async function startPostgres(bin: string): Promise<{ url: string; stop: () => Promise<unknown> }> {
  const [port, password] = [await freePort(), randomUUID()];
  const folder = await mkdtemp(join(tmpdir(), 'postgres-'));
  const remove = () => rm(folder, { recursive: true, force: true });
  // PostgreSQL refuses to run as root, which is the usual user in a container.
  const owner = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  const run = (name: string, ...args: string[]) =>
    promisify(execFile)(join(bin, name), ['--pgdata=data', ...args], { cwd: folder, ...owner });
  try {
    await writeFile(join(folder, 'password'), password);
    if (owner) await chown(folder, owner.uid, owner.gid);
    await run('initdb', '--username=postgres', '--pwfile=password', '--auth=password', '--no-sync');
    const settings = `listen_addresses = '127.0.0.1'\nport = ${port}\nunix_socket_directories = ''\nfsync = off\n`;
    await writeFile(join(folder, 'data/postgresql.conf'), settings, { flag: 'a' });
    await run('pg_ctl', '--log=log', 'start');
  } catch (error) {
    await remove();
    throw error;
  }
  return {
    url: `postgres://postgres:${password}@127.0.0.1:${port}`,
    stop: () => run('pg_ctl', 'stop').finally(remove),
  };
}
