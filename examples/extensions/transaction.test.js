const { describe, extendWith, test, valueSource } = require('jest-jupiter');
const { balance, post, rolledBack } = require('./ledger');

const transactional = extendWith({ name: 'transaction', aroundTest: (proceed) => rolledBack(proceed) });

describe('in a transaction', [transactional], () => {
  test('a test sees only its own postings', [valueSource(100, 250)], async (cents) => {
    await post(cents);
    expect(balance()).toBe(cents);
  });
});

test('nothing was committed', () => {
  expect(balance()).toBe(0);
});
