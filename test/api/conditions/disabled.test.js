const { disabledUntil } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe('disabledUntil', () => {
  const annotation = disabledUntil('2030-03-01', { reason: 'waiting' });

  test('skips until the last millisecond before its date', async () => {
    expect((await evaluate(annotation, { now: Date.UTC(2030, 2, 1) - 1 })).reason).toBe(
      'waiting (disabled until 2030-03-01)',
    );
  });

  test('ends at its date, and then says so', async () => {
    expect(await evaluate([], { suite: [annotation], now: '2030-03-01' })).toMatchObject({
      enabled: true,
      warnings: ['"suite": disabledUntil: 2030-03-01 has passed, so the annotation can go'],
    });
  });

  test('refuses a date that can be read in two ways', () => {
    expect(() => disabledUntil('03/04/2025')).toThrow('written as 2025-04-03');
  });
});
