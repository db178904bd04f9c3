const { cartesian, disabled, row, tag, valueSource } = require('../../../build');
const { casesOf } = require('../../helpers/evaluated');

describe('a row', () => {
  const rows = valueSource(row(1).named('one').with(tag('a')), row(2).with(disabled('odd')));

  test('has its own title, tags and conditions', async () => {
    expect(await casesOf(rows)).toMatchObject([
      { name: 'one', tags: ['a'] },
      { name: '[2] 2', reason: 'odd' },
    ]);
  });

  test('keeps them in a product', async () => {
    expect(await casesOf(cartesian(rows, valueSource('x')))).toMatchObject([
      { name: '[1] one, x', tags: ['a'] },
      { reason: 'odd' },
    ]);
  });

  test('is selected by its own tags', async () => {
    expect((await casesOf(rows, { settings: { tags: 'a' } })).map(({ outcome }) => outcome)).toEqual([
      'enabled',
      'deselected',
    ]);
  });
});
