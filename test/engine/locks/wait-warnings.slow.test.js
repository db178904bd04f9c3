const { LockTable } = require('../../../build/engine/locks/lock-table');
const { acquireWithWaitWarnings } = require('../../../build/engine/locks/wait-warnings');

test('a test that waits behind another waiter is told of the whole chain', async () => {
  const table = new LockTable();
  const [reader, writer, next] = ['read', 'readWrite', 'read'].map((mode, position) => ({
    holder: 'abc'[position],
    locks: [{ name: 'db', mode }],
  }));
  for (const each of [reader, writer]) table.acquire(each);
  const said = await new Promise((resolve) => acquireWithWaitWarnings(table, next, resolve));
  for (const each of [reader, writer]) table.release(each);
  expect(said).toBe('c has waited 5 s behind b, which waits for the lock "db", which a holds.');
});

test('a test that waits for a slot is told which lock is full', async () => {
  const table = new LockTable();
  const locks = Object.entries({ ports: 10, licence: 1 }).map(([name, limit]) => ({ name, mode: 'read', limit }));
  const first = { holder: 'a', locks };
  table.acquire(first);
  const said = await new Promise((resolve) => acquireWithWaitWarnings(table, { holder: 'b', locks }, resolve));
  table.release(first);
  expect(said).toBe('b has waited 5 s for a slot of the lock "licence" (limit 1), of which a has one.');
});
