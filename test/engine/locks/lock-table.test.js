const fc = require('fast-check');
const { LockTable } = require('../../../build/engine/locks/lock-table');

const request = (...locks) => ({ holder: 'a test', locks: locks.map(([name, mode]) => ({ name, mode })) });

test('a stream of readers does not starve a writer', () => {
  const table = new LockTable();
  const [reader, writer, next] = ['read', 'readWrite', 'read'].map((mode) => request(['a', mode]));
  for (const each of [reader, writer, next]) table.acquire(each);
  table.release(reader);
  expect([table.isHeld(writer), table.isHeld(next)]).toEqual([true, false]);
});

test('a request for other locks does not wait behind one that is waiting', () => {
  const table = new LockTable();
  for (const name of 'aa') table.acquire(request([name, 'readWrite']));
  expect(table.acquire(request(['b', 'readWrite']))).toBeUndefined();
});

test('in any order of release, no two holders clash and every request is granted', () => {
  const lock = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.constantFrom('read', 'readWrite'));
  const lists = fc.array(fc.uniqueArray(lock, { minLength: 1, selector: ([name]) => name }), { minLength: 1 });
  const property = fc.property(lists, fc.infiniteStream(fc.nat()), (asked, choices) => {
    const table = new LockTable();
    const open = new Set(asked.map((locks) => request(...locks)));
    for (const each of open) table.acquire(each);
    while (open.size > 0) {
      const held = [...open].filter((each) => table.isHeld(each));
      const locks = held.flatMap((each) => each.locks);
      const written = locks.filter(({ mode }) => mode === 'readWrite');
      expect(written.filter(({ name }) => locks.filter((other) => other.name === name).length > 1)).toEqual([]);
      expect(held).not.toEqual([]);
      const next = held[choices.next().value % held.length];
      table.release(next);
      open.delete(next);
    }
  });
  fc.assert(property, { seed: 12 });
});
