import { describe, fixture, fixtureSource, inject, row, tag, test } from 'jest-jupiter';
import { MemoryStore } from '../src/memory-store';
import { DuplicateOrder, type OrderStore } from '../src/order-store';
import { PostgresStore } from '../src/postgres-store';
import { pool, transaction } from './support/connections';

const store = fixture({ name: 'memory', setup: (): OrderStore => new MemoryStore() });

const postgresStore = fixture({
  name: 'PostgreSQL',
  async setup({ use }) {
    await use(transaction);
    return new PostgresStore(await use(pool));
  },
});

describe('an order store', [fixtureSource(store, store, row(postgresStore).with(tag('db')))], () => {
  test('lists what was added', [inject(store)], async (orders) => {
    await orders.add('A-1', 100);
    expect(await orders.list()).toEqual([{ reference: 'A-1', cents: 100, placedAt: expect.any(Date) }]);
  });

  test('refuses a reference that is taken', [inject(store)], async (orders) => {
    await orders.add('A-1', 100);
    await expect(orders.add('A-1', 250)).rejects.toBeInstanceOf(DuplicateOrder);
  });
});
