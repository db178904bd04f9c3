const { cartesian, methodSource, rangeSource, tag, valueSource } = require('../../../build');
const { casesOf, rowsOf } = require('../../helpers/evaluated');

test('a product has every combination, with an async factor too', async () => {
  expect(
    await rowsOf(
      cartesian(
        methodSource(async () => [
          [1, 2],
          [3, 4],
        ]),
        valueSource('a', 'b'),
      ),
    ),
  ).toEqual([
    [1, 2, 'a'],
    [1, 2, 'b'],
    [3, 4, 'a'],
    [3, 4, 'b'],
  ]);
});

test('a product that is too large fails its test', () =>
  expect(casesOf(cartesian(rangeSource(0, 1e4), rangeSource(0, 1e4)))).rejects.toThrow(
    'cartesian gives 10000 × 10000 cases',
  ));

test('a factor that is not a source is refused', () => {
  expect(() => cartesian(tag('a'))).toThrow('item 1, tag, is not a source');
});
