const { evaluate } = require('../../build/entries/testkit');

test('a misspelt setting is refused with the fix', () =>
  expect(evaluate([], { settings: { tag: 'a' } })).rejects.toThrow(
    'unknown setting "tag" in the Jest config. Did you mean "tags"?',
  ));

test('a maxCases of 0 is refused', () =>
  expect(evaluate([], { settings: { maxCases: 0 } })).rejects.toThrow(
    'maxCases in the Jest config: expected a whole number above 0, but got 0.',
  ));
