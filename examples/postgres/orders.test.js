/** @tags db */
const { inject, resourceLock, test, valueSource } = require('jest-jupiter');
const { settings, transaction } = require('./database');
const { gross, listOrders, saveOrder } = require('./shop');

test('sees only its own order', [valueSource(100, 250), inject(transaction)], async (cents, db) => {
  await saveOrder(db, cents);
  expect(await listOrders(db)).toEqual([cents]);
});

test('adds the usual VAT', [inject(settings), resourceLock('vat', { mode: 'read' })], async (shared) => {
  expect(await gross(shared, 100)).toBe(119);
});
