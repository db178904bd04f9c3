const { enumSource } = require('../../../build');
const { rowsOf, titlesOf } = require('../../helpers/evaluated');

const Level = { Low: 0, High: 1, 0: 'Low', 1: 'High' };

test('a numeric enum gives its values, without the reverse mapping', async () => {
  expect(await rowsOf(enumSource(Level))).toEqual([[0], [1]]);
});

test('an object whose values are its keys gives every value', async () => {
  expect(await rowsOf(enumSource({ A: 'B', B: 'A' }))).toEqual([['B'], ['A']]);
});

test('include, exclude and matching all narrow the members', async () => {
  expect(
    await rowsOf(
      enumSource({ A1: 1, A2: 2, A3: 3, B1: 4 }, { include: ['A1', 'A2', 'B1'], exclude: ['A1'], matching: 'A.' }),
    ),
  ).toEqual([[2]]);
});

test('each case has the name of its member as its title', async () => {
  expect(await titlesOf(enumSource(Level))).toEqual(['[1] Low', '[2] High']);
});

test('an unknown member is refused', () => {
  expect(() => enumSource({ A: 1 }, { include: ['B'] })).toThrow('no member is named "B"');
});
