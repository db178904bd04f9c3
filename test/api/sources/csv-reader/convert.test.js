const { dataFiles } = require('../../../helpers/data-files');

const { csvRows } = dataFiles();

test('a date whose day and month could be swapped fails its case', async () => {
  expect(await csvRows('a\n03/04/2025\n', { columns: { a: 'date' } })).toEqual([
    expect.stringContaining('data.csv:2, column 1 (a): "03/04/2025" is ambiguous: the day or the month'),
  ]);
});

test('a date and time with a space between them fail their case', async () => {
  expect(await csvRows('2025-04-03 12:00\n', { types: ['date'] })).toEqual([expect.stringContaining('is not a date')]);
});

test('a point that could mark thousands in a semicolon file fails its case', async () => {
  expect(await csvRows('a;1.234\n', { types: ['string', 'number'] })).toEqual([
    expect.stringContaining('column 2: "1.234" is ambiguous in a semicolon file'),
  ]);
});

test('text in an int column fails its case, with the line on which the row starts', async () => {
  expect(await csvRows('\n\n"a\nb",1\n'.replace(',1', ',x'), { types: ['string', 'int'] })).toEqual([
    expect.stringContaining('data.csv:3, column 2: "x" is not a whole number'),
  ]);
});

test('a number that is too large for an int is pointed to bigint', async () => {
  expect(await csvRows('9007199254740993\n', { types: ['int'] })).toEqual([
    expect.stringContaining("is too large for an int. Use the type 'bigint'"),
  ]);
});

test('an empty cell in an int column is pointed to int?', async () => {
  expect(await csvRows('a,\n', { types: ['string', 'int'] })).toEqual([
    expect.stringContaining("column 2: the empty cell has no int. Fill it in, or use the type 'int?'"),
  ]);
});

test('a value that is not in the list fails its case, with the nearest one', async () => {
  expect(await csvRows('oka\n', { types: [['oak']] })).toEqual([
    expect.stringContaining('"oka" is not allowed. Did you mean "oak"?'),
  ]);
});

test('a converter that throws fails its case', async () => {
  expect(await csvRows('x\n', { types: [() => JSON.parse('{')] })).toEqual([
    expect.stringContaining('"x" did not convert'),
  ]);
});
