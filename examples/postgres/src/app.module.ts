import { Module } from '@nestjs/common';
import { OrderStore } from './order-store';
import { OrdersController } from './orders.controller';
import { Payments } from './payments';
import { pool } from './pool';
import { PostgresStore } from './postgres-store';

@Module({
  controllers: [OrdersController],
  providers: [Payments, { provide: OrderStore, useFactory: () => new PostgresStore(pool) }],
})
export class AppModule {}
