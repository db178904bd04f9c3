const { disabled, displayNames } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe('displayNames on a block', () => {
  const suite = [displayNames((name) => name.toUpperCase())];

  test('retitles a test that does not run', async () => {
    expect((await evaluate(disabled(), { suite })).name).toBe('TEST');
  });

  test('gives way to a nearer one', async () => {
    expect(
      (
        await evaluate(
          displayNames((name) => `${name}!`),
          { suite },
        )
      ).name,
    ).toBe('test!');
  });
});
