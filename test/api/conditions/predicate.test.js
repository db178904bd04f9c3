const { enabledIf } = require('../../../build');
const { testTwins } = require('../../helpers/condition-twins');

testTwins([
  ['If', [false], false, 'the enabledIf condition is false'],
  [
    'If',
    [
      async function hasLicence() {
        return true;
      },
    ],
    true,
    'hasLicence is true',
  ],
]);

test('a string in place of a predicate is pointed to enabledIfEnv', () => {
  expect(() => enabledIf('true')).toThrow('but got a string. For an environment variable, use enabledIfEnv(name).');
});
