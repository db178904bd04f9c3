const { resolveSettings } = require('../../../build/settings/resolve');
const { dataFiles, quietly, saying } = require('../../helpers/data-files');

const { csv, json } = dataFiles();

describe.each(['9007199254740993', '-9007199254740993.0', '9.007199254740993e15', '1e400', '1e-400'])(
  '%s, which would be read as another number,',
  (text) => {
    const lost = saying(text, 'would lose digits');

    test('is an error in a number cell', async () => {
      expect((await csv(text, { types: ['number'] })).rows).toEqual([lost]);
    });

    test('is an error in a json cell', async () => {
      expect((await csv(`[${text}]`, { types: ['json'] })).rows).toEqual([lost]);
    });

    test('is an error in a JSON file, which names roundNumbers', async () => {
      expect((await json(`[${text}]`)).rows).toEqual(saying(text, 'roundNumbers: true'));
    });

    test('is read from a JSON file with roundNumbers', async () => {
      expect(await json(`[${text}]`, { roundNumbers: true })).toEqual(quietly([[JSON.parse(text)]]));
    });
  },
);

describe('a number', () => {
  test.each([
    '9007199254740992',
    '1152921504606846976',
    '1152921504606847000',
    '100000000000000000000000',
    '0.10000000000000001',
    '1.7976931348623157e308',
    '0e400',
  ])('that a double holds is read: %s', async (text) => {
    expect(await csv(text, { types: ['number'] })).toEqual(quietly([[Number(text)]]));
    expect(await json(`[${text}]`)).toEqual(quietly([[Number(text)]]));
  });

  test('with more decimals than a double holds is read, with a notice', async () => {
    const text = '3.14159265358979323846';
    const expected = { rows: [[Math.PI]], warnings: [saying(':1', text, 'would lose digits')] };
    expect(await csv(text, { types: ['number'] })).toEqual(expected);
    expect(await json(`[${text}]`)).toEqual(expected);
  });

  test('in JUPITER_PROPERTIES is checked too, and not quoted', () => {
    const env = { JUPITER_PROPERTIES: '{"id": 9007199254740993}' };
    expect(() => resolveSettings({ rootDir: __dirname }, env)).toThrow(/^\D*would lose digits\D*$/);
  });
});
