const { tag } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

test('a tag of a test that is not in knownTags is refused with the fix', () =>
  expect(evaluate([tag('slwo')], { settings: { knownTags: ['slow'] } })).rejects.toThrow(
    'the tag "slwo" is not in knownTags. Did you mean "slow"?',
  ));

test('a tag in the filter that is not in knownTags is refused with the fix', () =>
  expect(evaluate([], { settings: { knownTags: ['slow'], tags: '!slo' } })).rejects.toThrow(
    'the tag "slo" in the Jest config is not in knownTags. Did you mean "slow"?',
  ));
