import { Injectable } from '@nestjs/common';

const CREDIT_LIMIT = 100_000;

@Injectable()
export class Payments {
  async authorize(cents: number): Promise<boolean> {
    return cents <= CREDIT_LIMIT;
  }
}
