const { methodSource, row } = require('../../../build');
const { dataFiles, quietly, readSource, saying } = require('../../helpers/data-files');

const { json } = dataFiles();

describe.each([
  ['methodSource', (rows, options) => readSource(methodSource(() => rows, options))],
  [
    'an async methodSource',
    (rows, options) =>
      readSource(
        methodSource(async function* () {
          yield* rows;
        }, options),
      ),
  ],
  ['jsonFileSource', (rows, options) => json(JSON.stringify(rows), options)],
])('arrays among the other rows of %s', (_, from) => {
  const ROWS = ['x', ['5'], []];

  test('are spread, with one notice', async () => {
    expect(await from(ROWS)).toEqual({ rows: [['x'], ['5'], []], warnings: [saying('"test"', 'spread: false')] });
  });

  test('are as spread says, with none', async () => {
    expect(await from(ROWS, { spread: false })).toEqual(quietly([['x'], [['5']], [[]]]));
    expect(await from(ROWS, { spread: true })).toEqual(quietly([['x'], ['5'], []]));
  });

  test('need spread to be a boolean', () =>
    expect(() => from(ROWS, { spread: 'no' })).toThrow('spread to be true or false'));
});

test('row(...) is a whole case beside an array that is spread', async () => {
  expect(await readSource(methodSource(() => [row(1, 2), [3, 4]]))).toEqual(
    quietly([
      [1, 2],
      [3, 4],
    ]),
  );
});

test('row(...) is a whole case with spread: false too', async () => {
  expect(await readSource(methodSource(() => [row(1, 2), [3, 4]], { spread: false }))).toEqual(
    quietly([[1, 2], [[3, 4]]]),
  );
});
