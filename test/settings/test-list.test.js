const { evaluate } = require('../../build/entries/testkit');
const { SAVED_AS, scratchFiles } = require('../helpers/files');

const write = scratchFiles();

const chosen = async (list, name) =>
  (await evaluate([], { name, settings: { testList: write('list.txt', list) } })).enabled;

test.each(Object.entries(SAVED_AS))('a test list that is saved with %s reads the same', async (_, save) => {
  const list = save('größe\nb,YES\nc = No\nd\tTrue\ne;false\n');
  const answers = [];
  for (const name of ['größe', 'b', 'c', 'd', 'e', 'f']) answers.push(await chosen(list, name));
  expect(answers).toEqual([true, true, false, true, false, false]);
});

test.each([
  ['returns false', 'returns false', true],
  ['returns false, no', 'returns false', false],
  ['"a, ""b""",yes', 'a, "b"', true],
  ['signs\u00a0in', 'signs in', true],
  ['gro\u0308sse, yes', 'grösse', true],
  ['#load works', '#load works', true],
])('the line %j chooses %j: %s', async (list, name, expected) => expect(await chosen(list, name)).toBe(expected));

test('a test list that is missing is refused', () =>
  expect(evaluate([], { settings: { testList: 'no-such-list.txt' } })).rejects.toThrow(
    'no-such-list.txt: there is no such file',
  ));
