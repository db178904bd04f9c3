const { argumentNames, caseTitle, methodSource } = require('../../../../build');
const { titlesOf } = require('../../../helpers/evaluated');

describe('the title of a case', () => {
  const rows = methodSource(() => [[1, 2]]);

  test('shows the names from argumentNames', async () => {
    expect(await titlesOf([rows, argumentNames('a')])).toEqual(['[1] a = 1, 2']);
  });

  test('can come from a pattern', async () => {
    expect(await titlesOf([rows, caseTitle("{displayName}: it's {1}")])).toEqual(["test: it's 2"]);
  });

  test('can come from a function', async () => {
    expect(await titlesOf([rows, caseTitle((a, b) => `sum\n${a + b}`)])).toEqual(['sum\\n3']);
  });

  test("can come from the project's setting", async () => {
    expect(await titlesOf(rows, { settings: { caseTitle: '#{index}' } })).toEqual(['#1']);
  });

  test('can come from a block around the test', async () => {
    expect(await titlesOf(rows, { suite: [caseTitle('{arguments}')] })).toEqual(['1, 2']);
  });
});

test('a misspelt placeholder is refused with the fix', () => {
  expect(() => caseTitle('{Index}')).toThrow('Did you mean "index"?');
});
