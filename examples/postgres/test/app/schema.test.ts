import { DatabaseError } from 'pg';
import { pool } from '../../src/pool';

test.each([100, 250])('an order of %d cents is alone, and has its time', async (cents) => {
  await pool.query("INSERT INTO orders (reference, cents) VALUES ('A-1', $1)", [cents]);
  const { rows } = await pool.query('SELECT cents, placed_at FROM orders');
  expect(rows).toEqual([{ cents, placed_at: expect.any(Date) }]);
});

test('an order for nothing is refused', async () => {
  await expect(pool.query("INSERT INTO orders VALUES ('A-1', 0)")).rejects.toBeInstanceOf(DatabaseError);
});
