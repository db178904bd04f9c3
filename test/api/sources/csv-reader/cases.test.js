const { dataFiles, quietly, saying } = require('../../../helpers/data-files');

const { csv, csvRows } = dataFiles();

test('a row with too few values fails its case', async () => {
  expect(await csvRows('a\n', { types: ['string', 'int'] })).toEqual([
    expect.stringContaining('data.csv:1, column 2: too few values: the row ["a"] has 1 and needs 2'),
  ]);
});

test('a row with too many values fails its case', async () => {
  expect(await csvRows('a,1,5\n', { types: ['string', 'number'] })).toEqual([
    expect.stringContaining('column 3: too many values'),
  ]);
});

test('the rows around a bad one still run', async () => {
  expect(await csvRows('1\nx\n3\n', { types: ['int'] })).toEqual([[1], expect.stringContaining('data.csv:2'), [3]]);
});

describe('a row of quoted empty cells', () => {
  test('is a case', async () => {
    expect(await csv('in,out\na,A\n"",""\n,\n"",\n', { header: true })).toEqual(
      quietly([
        ['a', 'A'],
        ['', ''],
        ['', null],
      ]),
    );
  });

  test('is not the header', async () => {
    expect(await csv('"",""\ntitle,\n"",""\nin,out\na,A\n', { skip: 1, header: true })).toEqual(quietly([['a', 'A']]));
  });

  test('is blank where the types have no empty value, with a notice', async () => {
    expect(await csv('"a","1"\n"",""\n', { types: ['string', 'int'] })).toEqual({
      rows: [['a', 1]],
      warnings: [saying('d.csv:2', 'blank')],
    });
  });
});

test('a header that may be a title gets a notice', async () => {
  expect((await csv('Trees,\nname,height\noak,30\n', { header: true })).warnings).toEqual([
    saying('d.csv:1', 'set skip'),
  ]);
});

test('a header with empty cells around a name gets no notice', async () => {
  expect(await csv(',name,\n0,oak,\n', { header: true })).toEqual(quietly([['0', 'oak', null]]));
});

test('a header that is read as a row is told of the option', async () => {
  const { rows } = await csv('name,count\noak,1\nelm,none\n', { types: ['string', 'int'] });
  expect(rows).toEqual([saying('d.csv:1', 'header: true'), ['oak', 1], expect.not.stringContaining('header')]);
});
