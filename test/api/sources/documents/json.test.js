const { jsonFileSource } = require('../../../../build');
const { dataFiles, saying } = require('../../../helpers/data-files');
const { casesOf, rowsOf } = require('../../../helpers/evaluated');
const { SAVED_AS } = require('../../../helpers/files');

const { json, write } = dataFiles();

test.each(Object.entries(SAVED_AS))(
  'JSON and JSON Lines that are saved with %s give the same rows',
  async (_, save) => {
    for (const text of ['[\n["größe", 1],\n{"a": "€"}\n]\n', '["größe", 1]\n{"a": "€"}\n']) {
      expect(await rowsOf(jsonFileSource(write('rows.json', save(text))))).toEqual([['größe', 1], [{ a: '€' }]]);
    }
  },
);

test('a missing file fails its test', () =>
  expect(casesOf(jsonFileSource('./missing.json'))).rejects.toThrow('cannot read missing.json: there is no such file'));

test('broken JSON fails its test, with the line and column', () =>
  expect(casesOf(jsonFileSource(write('broken.json', '[\n  [1],\n  [2, oops]\n]')))).rejects.toThrow(
    'broken.json:3, column 7: not valid JSON at "oops',
  ));

test('broken JSON Lines fail their test, with the line and column', () =>
  expect(casesOf(jsonFileSource(write('broken.jsonl', '[1]\n\n{"a":\n')))).rejects.toThrow(
    'broken.jsonl:3, column 6: not valid JSON at the end',
  ));

test('a file that holds an object fails its test', () =>
  expect(casesOf(jsonFileSource(write('object.json', '{"a": 1}')))).rejects.toThrow(
    'holds an object. Give an array of rows',
  ));

test('a number that would lose digits fails its test, but the same digits in a string do not', () =>
  expect(casesOf(jsonFileSource(write('long.json', '["9007199254740993",\n9007199254740993]')))).rejects.toThrow(
    'long.json:2, column 1: 9007199254740993 would lose digits',
  ));

test.each([
  ['d.json', ' \n', 'd.json is empty'],
  ['d.jsonl', '', 'd.jsonl is empty'],
  ['d.json', '[]', 'd.json holds an empty array'],
  ['d.jsonl', '[\n  {"a": 1}\n]\n', 'd.jsonl holds one JSON value over several lines'],
  ['d.json', '[\n  1,\n]', 'Remove the comma'],
  ['d.json', '[\n  // one\n  1\n]', 'JSON has no comments'],
  ['d.json', "['a']", 'double quotes'],
  ['d.json', '[NaN]', 'finite numbers'],
  ['d.json', '[\n  [1],', 'stops before its last value is closed'],
  ['d.json', '{\n  "a": 1\n}\n{\n  "a": 2\n}\n', 'Put the rows in one array'],
])('%s with %j names the file and the cause', async (name, content, cause) => {
  const { rows } = await json(content, undefined, name);
  expect([rows, rows]).toEqual([saying(name), saying(cause)]);
});

test('a key that a JSON row has twice gets a notice', async () => {
  expect(await json('[{"a": 1, "b": {"a": "}"}},\n{"a": 1, "a": 2}]')).toMatchObject({
    warnings: [saying('d.json:2, column 10', '"a" is there twice')],
  });
});
