const { enabledIfEnv } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { testTwins } = require('../../helpers/condition-twins');

testTwins([
  ['IfEnv', ['toString'], false, 'environment variable toString is not set'],
  ['IfProperty', ['os.name', /^win/g], true, 'property os.name matches /^win/g'],
]);

test.each([
  ['', false],
  ['0', false],
  ['False', false],
  ['no', false],
  ['OFF', false],
  ['1', true],
  ['anything', true],
])('with no pattern, %j counts as set: %s', async (value, enabled) => {
  expect((await evaluate(enabledIfEnv('X'), { env: { X: value } })).enabled).toBe(enabled);
});

test('a pattern that is not a regular expression is refused', () => {
  expect(() => enabledIfEnv('A', '[a')).toThrow('"[a" is not a regular expression');
});
