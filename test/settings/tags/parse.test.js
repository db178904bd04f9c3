const fc = require('fast-check');
const { tag } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { expression, NAMES, SEEDED } = require('../../helpers/tag-expressions');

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
