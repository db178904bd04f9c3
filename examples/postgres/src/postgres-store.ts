import { DatabaseError, type Pool } from 'pg';
import { DuplicateOrder, type Order, type OrderStore } from './order-store';

const UNIQUE_VIOLATION = '23505';

export class PostgresStore implements OrderStore {
  constructor(private readonly pool: Pool) {}

  async add(reference: string, cents: number): Promise<void> {
    try {
      await this.pool.query('INSERT INTO orders (reference, cents) VALUES ($1, $2)', [reference, cents]);
    } catch (error) {
      if (error instanceof DatabaseError && error.code === UNIQUE_VIOLATION) throw new DuplicateOrder(reference);
      throw error;
    }
  }

  async list(): Promise<Order[]> {
    const { rows } = await this.pool.query<Order>(
      'SELECT reference, cents, placed_at AS "placedAt" FROM orders ORDER BY placed_at',
    );
    return rows;
  }
}
