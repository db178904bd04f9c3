const fc = require('fast-check');
const api = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { SAVED_AS, scratchFiles } = require('../support/files');

const {
  argumentNames,
  cartesian,
  caseTitle,
  enumSource,
  jsonFileSource,
  methodSource,
  named,
  rangeSource,
  row,
  valueSource,
} = api;
const write = scratchFiles();

async function casesOf(annotations, options) {
  const { cases, error } = await evaluate(annotations, options);
  if (error) throw error;
  return cases;
}
const rowsOf = async (annotations) => (await casesOf(annotations)).map((each) => each.arguments);
const titlesOf = async (annotations, options) => (await casesOf(annotations, options)).map(({ name }) => name);

const Level = { Low: 0, High: 1, 0: 'Low', 1: 'High' };

test.each([
  ['values are never spread', valueSource([1, 2], 'a'), [[[1, 2]], ['a']]],
  ['null and empty', [api.nullSource(), api.emptySource(), api.nullAndEmptySource()], [[null], [''], [null], ['']]],
  ['array rows are spread', methodSource(() => [[1, 2], { a: 1 }, row([3])]), [[1, 2], [{ a: 1 }], [[3]]]],
  ['a promise of a set', methodSource(async () => new Set([1])), [[1]]],
  [
    'an async generator that reuses its row',
    methodSource(async function* () {
      const r = [0];
      yield r;
      r[0] = 1;
      yield r;
    }),
    [[0], [1]],
  ],
  ['a numeric enum', enumSource(Level), [[0], [1]]],
  ['an object whose values are its keys', enumSource({ A: 'B', B: 'A' }), [['B'], ['A']]],
  [
    'a filtered enum',
    enumSource({ A1: 1, A2: 2, A3: 3, B1: 4 }, { include: ['A1', 'A2', 'B1'], exclude: ['A1'], matching: 'A.' }),
    [[2]],
  ],
  ['a range', rangeSource(3, 0), [[3], [2], [1]]],
  ['a range of fractions', rangeSource(0, 0.4, { step: 0.1 }), [[0], [0.1], [0.2], [0.3]]],
  [
    'a product, with an async factor',
    cartesian(
      methodSource(async () => [
        [1, 2],
        [3, 4],
      ]),
      valueSource('a', 'b'),
    ),
    [
      [1, 2, 'a'],
      [1, 2, 'b'],
      [3, 4, 'a'],
      [3, 4, 'b'],
    ],
  ],
  ['a computed count', api.repeated(async () => 2), [[], []]],
  ['an export that is a list', methodSource(`${write('rows.js', 'exports.list = [[1]];')}#list`), [[1]]],
])('%s', async (_, annotations, rows) => expect(await rowsOf(annotations)).toEqual(rows));

test('a row has its own title, tags and conditions, in a product too', async () => {
  const rows = valueSource(row(1).named('one').with(api.tag('a')), row(2).with(api.disabled('odd')));
  expect(await casesOf(rows)).toMatchObject([
    { name: 'one', tags: ['a'] },
    { name: '[2] 2', reason: 'odd' },
  ]);
  expect(await casesOf(cartesian(rows, valueSource('x')))).toMatchObject([
    { name: '[1] one, x', tags: ['a'] },
    { reason: 'odd' },
  ]);
  expect((await casesOf(rows, { settings: { tags: 'a' } })).map(({ outcome }) => outcome)).toEqual([
    'enabled',
    'deselected',
  ]);
});

function* endless() {
  for (;;) yield 1;
}

test.each([
  [methodSource(() => []), 'methodSource gave no cases. If that is fine, pass { allowEmpty: true }.'],
  [[valueSource(1), rangeSource(1, 1)], 'rangeSource gave no cases'],
  [methodSource(() => 'abc'), 'it gave a string. Return an array'],
  [methodSource(() => {}), 'it gave undefined'],
  [methodSource(`${write('named.js', 'exports.rows = [];')}#row`), 'has no export "row". Did you mean "rows"?'],
  [methodSource('./missing#rows'), 'cannot load ./missing#rows'],
  [methodSource(endless), 'more than 250000 cases, and maxCases is 250000'],
  [
    methodSource(async function* () {
      yield* endless();
    }),
    'maxCases is 250000',
  ],
  [cartesian(rangeSource(0, 1e4), rangeSource(0, 1e4)), 'cartesian gives 10000 × 10000 cases'],
  [api.repeated(() => 0), 'the count to be a whole number of 1 or more'],
  [jsonFileSource('./missing.json'), 'cannot read missing.json: there is no such file'],
  [
    jsonFileSource(write('broken.json', '[\n  [1],\n  [2, oops]\n]')),
    'broken.json:3, column 7: not valid JSON at "oops',
  ],
  [jsonFileSource(write('broken.jsonl', '[1]\n\n{"a":\n')), 'broken.jsonl:3, column 6: not valid JSON at the end'],
  [jsonFileSource(write('object.json', '{"a": 1}')), 'holds an object. Give an array of rows'],
  [
    jsonFileSource(write('long.json', '["9007199254740993",\n9007199254740993]')),
    'long.json:2, column 1: 9007199254740993 would lose digits',
  ],
])('a bad source fails its test (%#)', (annotations, message) => expect(casesOf(annotations)).rejects.toThrow(message));

test('a source that hangs fails at sourceTimeout', async () => {
  const hanging = methodSource(() => new Promise(() => {}));
  await expect(casesOf(hanging, { settings: { sourceTimeout: 20 } })).rejects.toThrow('timed out after 20 ms');
});

test('an allowed empty source is a skip with a reason', async () => {
  expect(await evaluate(methodSource(() => [], { allowEmpty: true }))).toMatchObject({
    reason: 'methodSource gave no cases',
  });
});

test.each(Object.entries(SAVED_AS))('JSON and JSON Lines saved with %s', async (_, save) => {
  for (const text of ['[\n["größe", 1],\n{"a": "€"}\n]\n', '["größe", 1]\n{"a": "€"}\n']) {
    expect(await rowsOf(jsonFileSource(write('rows.json', save(text))))).toEqual([['größe', 1], [{ a: '€' }]]);
  }
});

describe('titles', () => {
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
  ])('show an awkward value (%#)', async (value, shown) =>
    expect(await titlesOf(valueSource(value))).toEqual([`[1] ${shown}`]),
  );

  test('stay on one well-formed line for any value', () =>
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

  test('come from names, a pattern, a function or the project', async () => {
    const rows = methodSource(() => [[1, 2]]);
    expect(await titlesOf([rows, argumentNames('a')])).toEqual(['[1] a = 1, 2']);
    expect(await titlesOf([rows, caseTitle("{displayName}: it's {1}")])).toEqual(["test: it's 2"]);
    expect(await titlesOf([rows, caseTitle((a, b) => `sum\n${a + b}`)])).toEqual(['sum\\n3']);
    expect(await titlesOf(rows, { settings: { caseTitle: '#{index}' } })).toEqual(['#1']);
    expect(await titlesOf(rows, { suite: [caseTitle('{arguments}')] })).toEqual(['1, 2']);
    expect(await titlesOf(enumSource(Level))).toEqual(['[1] Low', '[2] High']);
  });
});
