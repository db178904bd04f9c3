const { jsonFileSource } = require('../../../../build');
const { dataFiles, quietly, saying } = require('../../../helpers/data-files');

const readers = dataFiles();
// JSON is YAML too.
const TEXT = JSON.stringify(
  { tests: [1], 'a/b': [2], '~': [3], suite: [{ cases: [4] }], none: [], name: 'x' },
  null,
  1,
);

describe.each(['json', 'yaml'])('at, in %s', (format) => {
  const read = (at, text = TEXT) => readers[format](text, { at });

  test.each([
    ['tests', 1],
    ['/tests', 1],
    ['a/b', 2],
    ['/a~1b', 2],
    ['/~0', 3],
    ['/suite/0/cases', 4],
  ])('%s finds its rows', async (at, row) => {
    expect(await read(at)).toEqual(quietly([[row]]));
  });

  test.each([
    ['test', 'has nothing at "test": its top level has no key "test". Did you mean "tests"?'],
    ['constructor', 'has no key "constructor"'],
    ['suite.0.cases', 'Write a path as "/suite/0/cases".'],
    ['/suite/1/cases', '/suite is a list of 1 item. Give a position from 0'],
    ['/suite/length', '/suite is a list of 1 item'],
    ['/name/first', 'Shorten the pointer.'],
    ['/suite/0', 'pass { at: "/suite/0/cases" }'],
    ['none', 'holds an empty array at "none"'],
    [undefined, 'For the list under "tests", pass { at: "tests" }.'],
  ])('%s fails with the file and the fix', async (at, message) => {
    expect((await read(at)).rows).toEqual(saying(`d.${format}`, message));
  });

  test('a long number outside the rows does not matter', async () => {
    expect(await read('tests', '{"id": 9007199254740993, "tests": [1]}')).toEqual(quietly([[1]]));
  });
});

test.each([[0], [['a']], ['/a~b']])('%j is refused as at', (at) => {
  expect(() => jsonFileSource('./d.json', { at })).toThrow(/at to be a key|each ~ in a pointer/);
});
