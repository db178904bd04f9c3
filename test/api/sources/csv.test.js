const { csvSource } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { dataFiles } = require('../../helpers/data-files');
const { SAVED_AS } = require('../../helpers/files');

const { csv, csvRows } = dataFiles();

const CLEAN = 'name,price,since\n"Größe, “L”",1.5,2024-02-29\n€,1234.25,\n#1,3,2025-01-01\n';
const SEMICOLONS = 'name;price;since\nGröße, “L”;1,5;2024-02-29\n€;1234,25;\n#1;3;2025-01-01\n';
const ROWS = [
  ['Größe, “L”', 1.5, new Date('2024-02-29')],
  ['€', 1234.25, null],
  ['#1', 3, new Date('2025-01-01')],
];
const FORMS = {
  ...Object.fromEntries(Object.entries(SAVED_AS).map(([name, save]) => [name, save(CLEAN)])),
  'semicolons and decimal commas': SEMICOLONS,
  'semicolons and decimal points': SEMICOLONS.replace(/(\d),/g, '$1.'),
  tabs: SEMICOLONS.replace(/(\d),/g, '$1.').replaceAll(';', '\t'),
  'a sep= line': `\ufeffsep=|\r\n${SEMICOLONS.replace(/(\d),/g, '$1.').replaceAll(';', '|')}`,
  'empty rows': `${CLEAN.replace('\n', '\n,,\n')},,\n"","",""\n`,
  'an empty last column': CLEAN.replaceAll('\n', ',\n'),
  'every cell quoted':
    '"name","price","since"\n"Größe, “L”","1.5","2024-02-29"\n"€","1234.25",""\n"#1","3","2025-01-01"\n',
};
const columns = { name: 'string', price: 'number', since: 'date?' };
const OBJECTS = ROWS.map(([name, price, since]) => [{ name, price, since }]);

describe.each(Object.entries(FORMS))('a file with %s', (_, content) => {
  test('gives the rows of the clean one', async () => {
    expect(await csvRows(content, { header: true, types: Object.values(columns) })).toEqual(ROWS);
  });

  test('gives the objects of the clean one', async () => {
    expect(await csvRows(content, { columns })).toEqual(OBJECTS);
  });
});

test.each(Object.entries(SAVED_AS))('a .tsv that is saved with %s gives the rows of the clean one', async (_, save) => {
  const { rows } = await csv(save(FORMS.tabs), { columns }, 'd.tsv');
  expect(rows).toEqual(OBJECTS);
});

test.each([
  ['a title above the header', `Prices, spring\n\n${SEMICOLONS}`],
  ['headers in another case, with spaces', CLEAN.replace('name,price,since', '" NAME ", Price\u00a0,Since')],
])('columns are found with %s', async (_, content) => expect(await csvRows(content, { columns })).toEqual(OBJECTS));

test('an indented text block has comments, and converts to every type', async () => {
  const text = `
    # the types
    https://example.com/a | {"a": [1]} | 12345678901234567890 | abc
  `;
  const { cases } = await evaluate(
    csvSource(text, { delimiter: '|', comment: '#', types: ['url', 'json', 'bigint', (cell) => cell.length] }),
  );
  expect(cases.map((each) => each.arguments)).toEqual([
    [new URL('https://example.com/a'), { a: [1] }, 12345678901234567890n, 3],
  ]);
});
