import { describe, inject, override, test } from 'jest-jupiter';
import { app, payments } from './fixtures';

async function place(url: string, reference: string): Promise<number> {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
  return (await fetch(`${url}/orders`, { ...request, body: JSON.stringify({ reference, cents: 100 }) })).status;
}

test('takes an order', [inject(app)], async (url) => {
  expect(await place(url, 'A-1')).toBe(201);
});

describe('when the card is declined', [override(payments, () => ({ authorize: async () => false }))], () => {
  test('asks for payment', [inject(app)], async (url) => {
    expect(await place(url, 'A-1')).toBe(402);
  });

  test('keeps no order', [inject(app)], async (url) => {
    await place(url, 'A-1');
    expect(await (await fetch(`${url}/orders`)).json()).toEqual([]);
  });
});

test('refuses a reference that is taken', [inject(app)], async (url) => {
  expect([await place(url, 'A-1'), await place(url, 'A-1')]).toEqual([201, 409]);
});
