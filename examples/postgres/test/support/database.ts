import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { fixture } from 'jest-jupiter';
import { Client } from 'pg';
import { server } from './server';

async function execute(url: string, statement: string): Promise<void> {
  const client = new Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** A migrated database for each worker. Its value is its address, and not a connection. */
export const database = fixture({
  name: 'database',
  scope: 'worker',
  async setup({ use, onClose }) {
    const [serverUrl, name] = [await use(server), `test_${randomUUID().slice(0, 8)}`];
    await execute(serverUrl, `CREATE DATABASE ${name}`);
    onClose(() => execute(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`));
    const databaseUrl = `${serverUrl}/${name}`;
    // Imported here, so that test files do not load it.
    const { runner } = await import('node-pg-migrate');
    const dir = join(__dirname, '../../migrations');
    await runner({ databaseUrl, dir, direction: 'up', migrationsTable: 'migrations', log() {} });
    return databaseUrl;
  },
});

/** What the app reads as it is imported. */
export const environment = fixture({
  name: 'environment',
  scope: 'worker',
  setup: async ({ use }) => ({ DATABASE_URL: await use(database) }),
});
