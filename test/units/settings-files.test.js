const { dirname } = require('node:path');
const { valueSource } = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { resolveSettings } = require('../../build/settings/resolve');
const { SAVED_AS, scratchFiles } = require('../support/files');

const write = scratchFiles();
const chosen = async (list, name) =>
  (await evaluate([], { name, settings: { testList: write('list.txt', list) } })).enabled;

describe.each(Object.entries(SAVED_AS))('saved with %s', (_, save) => {
  test('a properties file reads the same', () => {
    const rootDir = dirname(
      write('jupiter.properties', save('# note\ncity = Köln €  \nport:5432\nnative.image=Yes\n')),
    );
    const properties = Object.fromEntries(resolveSettings({ rootDir }, {}).properties);
    expect(properties).toMatchObject({ city: 'Köln €', port: '5432', 'native.image': 'true' });
  });

  test('a test list reads the same', async () => {
    const list = save('größe\nb,YES\nc = No\nd\tTrue\ne;false\n');
    const answers = [];
    for (const name of ['größe', 'b', 'c', 'd', 'e', 'f']) answers.push(await chosen(list, name));
    expect(answers).toEqual([true, true, false, true, false, false]);
  });
});

test.each([
  ['returns false', 'returns false', true],
  ['returns false, no', 'returns false', false],
  ['"a, ""b""",yes', 'a, "b"', true],
  ['signs\u00a0in', 'signs in', true],
  ['gro\u0308sse, yes', 'grösse', true],
  ['#load works', '#load works', true],
])('the line %j chooses %j: %s', async (list, name, expected) => expect(await chosen(list, name)).toBe(expected));

test('a test list can choose single cases, or all but one', async () => {
  const enabledBy = async (list) => {
    const { cases } = await evaluate(valueSource(true, false), { settings: { testList: write('list.txt', list) } });
    return cases.map(({ enabled }) => enabled);
  };
  expect(await enabledBy('test [2] false')).toEqual([false, true]);
  expect(await enabledBy('test\ntest [2] false, no')).toEqual([true, false]);
});
