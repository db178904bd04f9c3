const { disabled, enabledIf, enabledIfEnv, enabledOnOs } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe('the conditions of a test and of its block', () => {
  const asked = [];
  let result;
  beforeAll(async () => {
    const ask = (name, answer) => enabledIf(({ kind }) => (asked.push(`${name} ${kind}`), answer));
    result = await evaluate([ask('a', true), disabled('stop'), ask('b', false)], { suite: [ask('outer', true)] });
  });

  test('are asked outermost first, then in written order, until one refuses', () => {
    expect(asked).toEqual(['outer suite', 'outer test', 'a test']);
  });

  test('give the reason of the first refusal', () => {
    expect(result).toMatchObject({ reason: 'stop', condition: 'disabled' });
  });
});

describe('failOnSkip', () => {
  const settings = { failOnSkip: 'enabledIf*' };

  test('fails a skip that it names', async () => {
    expect(await evaluate(enabledIfEnv('DB'), { settings })).toMatchObject({
      outcome: 'failed',
      condition: 'enabledIfEnv',
    });
  });

  test('leaves any other skip alone', async () => {
    expect((await evaluate(enabledOnOs('aix'), { settings })).outcome).toBe('disabled');
  });
});
