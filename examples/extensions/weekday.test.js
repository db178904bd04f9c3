const { csvSource, test } = require('jest-jupiter');
const { evaluate } = require('jest-jupiter/testkit');
const { enabledOnDays } = require('./weekday');

const dates = csvSource(['2025-04-04, true', '2025-04-05, false'], { types: ['date', 'boolean'] });

test('enabledOnDays runs on working days by default', [dates], async (now, enabled) => {
  expect(await evaluate([enabledOnDays()], { now })).toMatchObject({ enabled });
});

test('enabledOnDays says which day it is', async () => {
  const { reason } = await evaluate([enabledOnDays({ days: ['Sunday'] })], { now: '2025-04-04' });
  expect(reason).toBe('runs on Sunday; today is Friday');
});
