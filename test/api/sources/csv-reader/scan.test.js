const fc = require('fast-check');
const { dataFiles } = require('../../../helpers/data-files');

const { csvRows } = dataFiles();

test('any table survives any delimiter, written with quotes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.stringMatching(/^x[a-c,;\t"\r\n #]{0,6}$/), { minLength: 3, maxLength: 3 }), {
        minLength: 1,
      }),
      fc.constantFrom(',', ';', '\t'),
      async (rows, delimiter) => {
        const lines = rows.map((cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter));
        expect(await csvRows(lines.join('\r\n'))).toEqual(rows);
      },
    ),
    { seed: 2026, numRuns: 200 },
  ));

test('a quote that is never closed fails the test, with its place', async () => {
  expect(await csvRows('a,1\nb,"2\nc,3\n')).toContain('data.csv:2, column 2: this cell has an unclosed quote: "2');
});

test('a quote that only a later row closes fails the test, with its place', async () => {
  expect(await csvRows('"a,1\nb,2\n"c",3\n')).toContain(
    'data.csv:1, column 1: this cell has an unclosed quote, or text after',
  );
});
