const { rangeSource } = require('../../../build');
const { rowsOf } = require('../../helpers/evaluated');

test('a range can count down, and leaves out its end', async () => {
  expect(await rowsOf(rangeSource(3, 0))).toEqual([[3], [2], [1]]);
});

test('a range of fractions has no rounding errors', async () => {
  expect(await rowsOf(rangeSource(0, 0.4, { step: 0.1 }))).toEqual([[0], [0.1], [0.2], [0.3]]);
});

test('a step that leads away from the end is refused', () => {
  expect(() => rangeSource(0, 5, { step: -1 })).toThrow('a step that leads from 0 to 5');
});
