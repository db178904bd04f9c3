const fc = require('fast-check');
const { caseTitle, named, valueSource } = require('../../../../build');
const { titlesOf } = require('../../../helpers/evaluated');

const cyclic = { name: 'x' };
cyclic.self = cyclic;
const unreadable = {
  get a() {
    throw new Error('no');
  },
};

test.each([
  ['%s $& {0} {index}', '%s $& {0} {index}'],
  ['two\r\nlines\u2028\0\ud800', 'two\\r\\nlines\\u2028\\u0000\\ud800'],
  [' ', '" "'],
  [10n, '10n'],
  [-0, '-0'],
  [Symbol('s'), 'Symbol(s)'],
  [cyclic, '{"name": "x", "self": [Circular]}'],
  [unreadable, '[unprintable]'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [named('label', cyclic), 'label'],
  ['🌲'.repeat(513), `${'🌲'.repeat(511)}…`],
  [`${'x'.repeat(509)}👩‍👩‍👧‍👦`, `${'x'.repeat(509)}…`],
  [`${'x'.repeat(510)}🇩🇪🇩🇪`, `${'x'.repeat(510)}…`],
])('a title shows an awkward value (%#)', async (value, shown) =>
  expect(await titlesOf(valueSource(value))).toEqual([`[1] ${shown}`]),
);

test('a title stays on one well-formed line for any value', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.string({ unit: 'binary', maxLength: 900, size: 'max' }), fc.anything({ withBigInt: true })),
      async (value) => {
        const [title] = await titlesOf([valueSource(value), caseTitle('{0}')]);
        expect(title).toMatch(/^[^\p{Cc}\p{Cs}\u2028\u2029]{1,512}$/u);
      },
    ),
    { seed: 2026, numRuns: 200 },
  ));
