const { argumentNames, caseTitle, csvSource, methodSource } = require('../../../../build');
const { casesOf, titlesOf } = require('../../../helpers/evaluated');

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

describe('a name in a pattern', () => {
  const titled = (pattern, ...rows) => [methodSource(() => rows), caseTitle(pattern)];
  const errorsOf = async (annotations) => (await casesOf(annotations)).map(({ error }) => error?.message);

  test('is a field of the only argument', async () => {
    const rows = [
      { sku: 'oak', price: 2 },
      { sku: '{price}\n', price: undefined },
    ];
    expect(await titlesOf(titled('{sku} costs {price}', ...rows))).toEqual([
      'oak costs 2',
      '{price}\\n costs undefined',
    ]);
  });

  test('is a named argument', async () => {
    expect(await titlesOf([...titled('{b} after {a}', [1, 2]), argumentNames('a', 'b')])).toEqual(['2 after 1']);
  });

  test("is a CSV file's header, even with spaces", async () => {
    const rows = csvSource(['größe, net price', 'S, 3'], { header: true });
    expect(await titlesOf([rows, caseTitle('{größe}: {net price} { other text }')])).toEqual(['S: 3 { other text }']);
  });

  test('stays a placeholder where a field has that name', async () => {
    expect(await titlesOf(titled('{index}', { index: 9 }))).toEqual(['1']);
  });

  test('fails only the case that lacks it, and says what there is', async () => {
    expect(await errorsOf(titled('{price}', { price: 1 }, { prize: 1 }, { sku: 1 }, 7))).toEqual([
      undefined,
      expect.stringMatching(/\{price\} is no placeholder.* Did you mean \{prize\}\?/),
      expect.stringContaining('It has {sku}.'),
      expect.stringContaining('Name its arguments with argumentNames(...)'),
    ]);
  });

  test.each([
    ['{Index}', 'Did you mean {index}?'],
    ['{toString}', 'no such argument or field'],
  ])('such as %s fails the case with the fix', async (pattern, fix) => {
    expect(await errorsOf(titled(pattern, {}))).toEqual([expect.stringContaining(fix)]);
  });
});
