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

test('with limits, slots are never shared, a retry gets its own again, and every request is granted', () => {
  const limits = { a: 2, b: 3 };
  const lock = fc.tuple(
    fc.constantFrom('a', 'b'),
    fc.constantFrom('limit', 'limit', 'limit', 'read', 'readWrite'),
    fc.option(fc.nat(1), { freq: 2 }),
  );
  const lists = fc.array(fc.uniqueArray(lock, { minLength: 1, selector: ([name]) => name }), {
    minLength: 1,
    maxLength: 15,
  });
  const property = fc.property(lists, fc.infiniteStream(fc.nat()), (asked, choices) => {
    const table = new LockTable();
    const open = new Set(
      asked.map((locks) => ({
        locks: locks.map(([name, mode]) =>
          mode === 'limit' ? { name, mode: 'read', limit: limits[name] } : { name, mode },
        ),
        slots: new Map(
          locks.flatMap(([name, mode, slot]) => (mode === 'limit' && slot !== null ? [[name, slot]] : [])),
        ),
      })),
    );
    for (const each of open) table.acquire(each);
    while (open.size > 0) {
      const held = [...open].filter((each) => table.isHeld(each));
      expect(held).not.toEqual([]);
      for (const [name, limit] of Object.entries(limits)) {
        const slots = held.flatMap((each) => table.slotsOf(each).get(name) ?? []);
        const holders = held.flatMap(({ locks }) => locks.filter((each) => each.name === name));
        expect(new Set(slots.filter((slot) => slot < limit)).size).toBe(holders.filter((each) => each.limit).length);
        expect(holders.length > 1 && holders.some(({ mode }) => mode === 'readWrite')).toBe(false);
      }
      for (const each of held) for (const [name, slot] of each.slots) expect(table.slotsOf(each).get(name)).toBe(slot);
      const ended = held[choices.next().value % held.length];
      open.delete(ended);
      table.release(ended);
    }
  });
  fc.assert(property, { seed: 24, numRuns: 300 });
});

test('a request that waits for another lock keeps its place under a limit, and leaves the other slots to later ones', () => {
  const table = new LockTable();
  const ports = { name: 'ports', mode: 'read', limit: 2 };
  const [writer, second, third] = [request(['db', 'readWrite']), { locks: [ports] }, { locks: [ports] }];
  const first = { locks: [ports, ...writer.locks] };
  for (const each of [writer, first, second, third]) table.acquire(each);
  table.release(writer);
  expect([first, second, third].map((each) => table.slotsOf(each).get('ports'))).toEqual([1, 0, undefined]);
});
