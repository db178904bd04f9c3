const fc = require('fast-check');
const { tag } = require('../../build');
const { selectsTag } = require('../../build/entries/config');
const { evaluate } = require('../../build/entries/testkit');

const NAMES = ['a', 'b', 'ab', 'c'];
const SEEDED = { seed: 2026, numRuns: 400 };

/** Random expressions, each with its own plain evaluator. `level` is how tightly it binds. */
const { expression } = fc.letrec((tie) => {
  const inside = ({ text, level }, least) => (level < least ? `(${text})` : text);
  const binary = (signs, level, join) =>
    fc.tuple(tie('expression'), fc.constantFrom(...signs), tie('expression')).map(([left, sign, right]) => ({
      text: inside(left, level) + sign + inside(right, level),
      level,
      holds: (tags) => join(left.holds(tags), right.holds(tags)),
    }));
  const atoms = [
    ...NAMES.map((name) => [name, (tags) => tags.includes(name)]),
    ['a*', (tags) => tags.some((name) => name[0] === 'a')],
    ['*b', (tags) => tags.some((name) => name.at(-1) === 'b')],
    ['any()', (tags) => tags.length > 0],
    ['none()', (tags) => tags.length === 0],
  ];
  return {
    expression: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...atoms.map(([text, holds]) => ({ text, holds, level: 3 }))),
      tie('expression').map((inner) => ({
        text: `!${inside(inner, 3)}`,
        level: 3,
        holds: (tags) => !inner.holds(tags),
      })),
      binary(['&', ' & ', ' && '], 2, (a, b) => a && b),
      binary(['|', ' | ', '||'], 1, (a, b) => a || b),
    ),
  };
});

test('the parser agrees with a plain evaluator', () =>
  fc.assert(
    fc.asyncProperty(expression, fc.subarray(NAMES), async ({ text, holds }, tags) => {
      const { enabled } = await evaluate(
        tags.map((name) => tag(name)),
        { settings: { tags: text } },
      );
      expect(enabled).toBe(holds(tags));
    }),
    SEEDED,
  ));

const selects = (name, tags) => selectsTag(name, { testEnvironmentOptions: { jupiter: { tags } } });

test('selectsTag never rules out a tag that a selected test has', () =>
  fc.assert(
    fc.property(
      expression,
      fc.subarray(NAMES, { minLength: 1 }),
      ({ text, holds }, tags) => !holds(tags) || selects(tags[0], text),
    ),
    SEEDED,
  ));

test.each([
  ['', true],
  ['db', true],
  ['fast', true],
  ['!db', false],
  ['fast & !d*', false],
  ['none()', false],
])('with the filter %j, selectsTag("db") is %s', (tags, expected) => expect(selects('db', tags)).toBe(expected));

test.each([
  ['db & & slow', 'column 6: expected a tag, "!" or "(", but found "&".\n\n  db & & slow\n       ^'],
  ['(db', 'column 4: expected "&", "|" or ")", but found the end'],
  ['a and not b', 'Did you mean "a & !b"?'],
  ['a, b', 'Did you mean "a | b"?'],
  ['('.repeat(100_000), 'column 102: it is nested more than 100 levels deep'],
  ['!'.repeat(100_000), 'nested more than 100 levels deep'],
])('a bad expression is explained (%#)', (tags, message) =>
  expect(evaluate([], { settings: { tags } })).rejects.toThrow(message),
);

test('a long flat expression is not too deep', async () => {
  expect((await evaluate(tag('z'), { settings: { tags: `${'a | '.repeat(50_000)}z` } })).enabled).toBe(true);
});

test.each([
  [[tag('slwo')], { knownTags: ['slow'] }, 'the tag "slwo" is not in knownTags. Did you mean "slow"?'],
  [
    [],
    { knownTags: ['slow'], tags: '!slo' },
    'the tag "slo" in the Jest config is not in knownTags. Did you mean "slow"?',
  ],
  [[], { tag: 'a' }, 'unknown setting "tag" in the Jest config. Did you mean "tags"?'],
  [[], { maxCases: 0 }, 'maxCases in the Jest config: expected a whole number above 0, but got 0.'],
  [
    [],
    { properties: { 'os.name': 'windos' } },
    'os.name cannot be "windos" (in the Jest config). Did you mean "windows"?',
  ],
  [[], { properties: { 'clock.now': 'tomorrow' } }, 'clock.now cannot be "tomorrow"'],
  [[], { testList: 'no-such-list.txt' }, 'no-such-list.txt: there is no such file'],
])('bad settings are explained (%#)', (annotations, settings, message) =>
  expect(evaluate(annotations, { settings })).rejects.toThrow(message),
);
