const fc = require('fast-check');
const { truncateSync } = require('node:fs');
const { csvFileSource, csvSource } = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { SAVED_AS, scratchFiles } = require('../support/files');

const write = scratchFiles();

/** Each case's arguments, or its error. An error of the whole file stands alone. */
async function read(content, options) {
  const { cases, error } = await evaluate(csvFileSource(write('data.csv', content), options));
  return error ? error.message : cases.map((each) => each.error?.message ?? each.arguments);
}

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

test.each(Object.entries(FORMS))('a file with %s gives the rows of the clean one', async (_, content) => {
  expect(await read(content, { header: true, types: Object.values(columns) })).toEqual(ROWS);
  expect(await read(content, { columns })).toEqual(OBJECTS);
});

test.each([
  ['a title above the header', `Prices, spring\n\n${SEMICOLONS}`],
  ['headers in another case, with spaces', CLEAN.replace('name,price,since', '" NAME ", Price\u00a0,Since')],
])('columns are found with %s', async (_, content) => expect(await read(content, { columns })).toEqual(OBJECTS));

test.each([
  [
    'oak;1,5\nelm;2,5\n',
    [
      ['oak', '1,5'],
      ['elm', '2,5'],
    ],
  ],
  ['oak\nelm\nash; yew\n', [['oak'], ['elm'], ['ash; yew']]],
  [
    'a;b,1\nc,2\n',
    [
      ['a;b', '1'],
      ['c', '2'],
    ],
  ],
])('the delimiter of %j is detected', async (content, rows) => expect(await read(content)).toEqual(rows));

test('any table survives any delimiter, written with quotes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.stringMatching(/^x[a-c,;\t"\r\n #]{0,6}$/), { minLength: 3, maxLength: 3 }), {
        minLength: 1,
      }),
      fc.constantFrom(',', ';', '\t'),
      async (rows, delimiter) => {
        const lines = rows.map((cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter));
        expect(await read(lines.join('\r\n'))).toEqual(rows);
      },
    ),
    { seed: 2026, numRuns: 200 },
  ));

test.each([
  [
    'a\n03/04/2025\n',
    { columns: { a: 'date' } },
    'data.csv:2, column 1 (a): "03/04/2025" is ambiguous: the day or the month',
  ],
  ['2025-04-03 12:00\n', { types: ['date'] }, 'is not a date'],
  ['a;1.234\n', { types: ['string', 'number'] }, 'column 2: "1.234" is ambiguous in a semicolon file'],
  [
    '\n\n"a\nb",1\n'.replace(',1', ',x'),
    { types: ['string', 'int'] },
    'data.csv:3, column 2: "x" is not a whole number',
  ],
  ['9007199254740993\n', { types: ['int'] }, "is too large for an int. Use the type 'bigint'"],
  ['a,\n', { types: ['string', 'int'] }, "column 2: the empty cell has no int. Fill it in, or use the type 'int?'"],
  ['a\n', { types: ['string', 'int'] }, 'data.csv:1, column 2: too few values: the row ["a"] has 1 and needs 2'],
  ['a,1,5\n', { types: ['string', 'number'] }, 'column 3: too many values'],
  ['oka\n', { types: [['oak']] }, '"oka" is not allowed. Did you mean "oak"?'],
  ['x\n', { types: [() => JSON.parse('{')] }, '"x" did not convert'],
])('a bad row fails its own case (%#)', async (content, options, message) => {
  expect(await read(content, options)).toEqual([expect.stringContaining(message)]);
});

test('the rows around a bad one still run', async () => {
  expect(await read('1\nx\n3\n', { types: ['int'] })).toEqual([[1], expect.stringContaining('data.csv:2'), [3]]);
});

test.each([
  ['a,1\nb,"2\nc,3\n', {}, 'data.csv:2, column 2: this cell has an unclosed quote: "2'],
  ['"a,1\nb,2\n"c",3\n', {}, 'data.csv:1, column 1: this cell has an unclosed quote, or text after'],
  ['a,b;c\nd,e;f\n', {}, 'the delimiter is ambiguous: commas and semicolons both split its rows evenly'],
  ['nmae\nx\n', { columns: { name: 'string' } }, 'data.csv:1: the header has no column "name". Did you mean "nmae"?'],
  ['Name,NAME\nx,y\n', { columns: { name: 'string' } }, 'two columns named "name"'],
  [Buffer.concat([Buffer.from('größe\n'), Buffer.from([0xe4])]), {}, 'line 2 is not valid UTF-8'],
  [require('iconv-lite').encode('a\nМосква', 'windows-1251'), {}, 'line 2 is in a code page that cannot be told'],
  [Buffer.from('504b03040000', 'hex'), {}, 'it is a workbook'],
])('a bad file fails its test (%#)', async (content, options, message) =>
  expect(await read(content, options)).toContain(message),
);

test('a file past the size limit is refused unread', async () => {
  const path = write('huge.csv', '');
  truncateSync(path, 65 * 2 ** 20);
  expect((await evaluate(csvFileSource(path))).error.message).toContain('over the limit of 64 MiB');
});

test('an encoding can be given', async () => {
  expect(await read(Buffer.from([0xb3, 0x0a]), { encoding: 'latin2' })).toEqual([['ł']]);
});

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
