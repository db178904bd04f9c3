/** @tags db */
const { currentTest, inject, resourceLock, test } = require('jest-jupiter');
const { settings } = require('./database');
const { gross, setVat } = require('./shop');

test('follows a change of VAT', [inject(settings), resourceLock('vat')], async (shared) => {
  currentTest().onClose(() => setVat(shared, 19));
  await setVat(shared, 7);
  expect(await gross(shared, 100)).toBe(107);
});
