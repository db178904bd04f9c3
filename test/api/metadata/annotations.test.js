const { xray } = require('../../../build');

test('xray refuses a misspelt option with the fix', () => {
  expect(() => xray({ keys: 'A-1' })).toThrow('Did you mean "key"?');
});
