import { DuplicateOrder, type Order, type OrderStore } from './order-store';

export class MemoryStore implements OrderStore {
  private readonly orders = new Map<string, Order>();

  async add(reference: string, cents: number): Promise<void> {
    if (this.orders.has(reference)) throw new DuplicateOrder(reference);
    this.orders.set(reference, { reference, cents, placedAt: new Date() });
  }

  async list(): Promise<Order[]> {
    return [...this.orders.values()];
  }
}
