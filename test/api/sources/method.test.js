const { methodSource, row } = require('../../../build');
const { casesOf, rowsOf } = require('../../helpers/evaluated');
const { scratchFiles } = require('../../helpers/files');

const write = scratchFiles();

test('rows that are arrays are spread', async () => {
  expect(await rowsOf(methodSource(() => [[1, 2], { a: 1 }, row([3])]))).toEqual([[1, 2], [{ a: 1 }], [[3]]]);
});

test('the rows may be a promise of a set', async () => {
  expect(await rowsOf(methodSource(async () => new Set([1])))).toEqual([[1]]);
});

test('an async generator may reuse its row', async () => {
  expect(
    await rowsOf(
      methodSource(async function* () {
        const r = [0];
        yield r;
        r[0] = 1;
        yield r;
      }),
    ),
  ).toEqual([[0], [1]]);
});

test('the rows may be an export that is a list', async () => {
  expect(await rowsOf(methodSource(`${write('rows.js', 'exports.list = [[1]];')}#list`))).toEqual([[1]]);
});

test('a function that gives a string fails its test', () =>
  expect(casesOf(methodSource(() => 'abc'))).rejects.toThrow('it gave a string. Return an array'));

test('a function that gives nothing fails its test', () =>
  expect(casesOf(methodSource(() => {}))).rejects.toThrow('it gave undefined'));

test('a misspelt export fails its test, with the fix', () =>
  expect(casesOf(methodSource(`${write('named.js', 'exports.rows = [];')}#row`))).rejects.toThrow(
    'has no export "row". Did you mean "rows"?',
  ));

test('a missing module fails its test', () =>
  expect(casesOf(methodSource('./missing#rows'))).rejects.toThrow('cannot load ./missing#rows'));

test.each([
  [
    'a generator',
    (function* () {
      yield 1;
    })(),
  ],
  [
    'an async generator',
    (async function* () {
      yield 1;
    })(),
  ],
  ["a set's iterator", new Set([1]).values()],
  ['a stream', require('node:stream').Readable.from([1])],
])('%s that an earlier test has used up is an error that says to pass its function', async (_, shared) => {
  await rowsOf(methodSource(() => shared));
  await expect(rowsOf(methodSource(() => shared, { allowEmpty: true }))).rejects.toThrow(
    'Pass the function that makes it',
  );
});
