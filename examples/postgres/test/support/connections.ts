import { fixture } from 'jest-jupiter';
import { Pool } from 'pg';
import { database } from './database';

/** Made in each file, so that its rows and errors are of the classes that the file imports. */
export const pool = fixture({
  name: 'pool',
  scope: 'file',
  async setup({ use, onClose }) {
    const made = new Pool({ connectionString: await use(database) });
    onClose(() => made.end());
    return made;
  },
});

/** Sends each `pool.query` of one test through a transaction, which is rolled back afterwards. */
export const transaction = fixture({
  name: 'transaction',
  async setup({ use, onClose }) {
    const connections = await use(pool);
    const client = await connections.connect();
    onClose(() => client.release());
    await client.query('BEGIN');
    onClose(() => client.query('ROLLBACK'));
    const spy = jest.spyOn(connections, 'query').mockImplementation(client.query.bind(client));
    onClose(() => spy.mockRestore());
  },
});
