const { dataFiles, quietly } = require('../../../helpers/data-files');

const { csv } = dataFiles();

test.each([
  [
    'Smith, John\t42\nDoe, Jane\t37\n',
    {},
    [
      ['Smith, John', '42'],
      ['Doe, Jane', '37'],
    ],
  ],
  ['Smith, John\nDoe, Jane\n', {}, [['Smith, John'], ['Doe, Jane']]],
  ['a,1\n', { types: ['string', 'int'] }, [['a', 1]]],
])('a .tsv has tabs, unless it has none and several columns are wanted: %j', async (content, options, rows) => {
  expect(await csv(content, options, 'd.TSV')).toEqual(quietly(rows));
});
