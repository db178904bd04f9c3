const { emptySource, nullAndEmptySource, nullSource, valueSource } = require('../../../build');
const { rowsOf } = require('../../helpers/evaluated');

test('valueSource never spreads a value', async () => {
  expect(await rowsOf(valueSource([1, 2], 'a'))).toEqual([[[1, 2]], ['a']]);
});

test('the null and empty sources give null, the empty string, or both', async () => {
  expect(await rowsOf([nullSource(), emptySource(), nullAndEmptySource()])).toEqual([[null], [''], [null], ['']]);
});
