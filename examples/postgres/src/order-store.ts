export interface Order {
  reference: string;
  cents: number;
  placedAt: Date;
}

export class DuplicateOrder extends Error {}

export abstract class OrderStore {
  /** Throws `DuplicateOrder` if the reference is taken. */
  abstract add(reference: string, cents: number): Promise<void>;
  /** Oldest first. */
  abstract list(): Promise<Order[]>;
}
