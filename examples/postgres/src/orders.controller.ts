import { Body, ConflictException, Controller, Get, HttpException, HttpStatus, Post } from '@nestjs/common';
import { DuplicateOrder, type Order, OrderStore } from './order-store';
import { Payments } from './payments';

@Controller('orders')
export class OrdersController {
  constructor(
    private readonly store: OrderStore,
    private readonly payments: Payments,
  ) {}

  @Get()
  list(): Promise<Order[]> {
    return this.store.list();
  }

  @Post()
  async place(@Body('reference') reference: string, @Body('cents') cents: number): Promise<void> {
    if (!(await this.payments.authorize(cents))) throw new HttpException('declined', HttpStatus.PAYMENT_REQUIRED);
    try {
      await this.store.add(reference, cents);
    } catch (error) {
      throw error instanceof DuplicateOrder ? new ConflictException() : error;
    }
  }
}
