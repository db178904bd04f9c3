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
