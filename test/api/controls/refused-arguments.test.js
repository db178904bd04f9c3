const { retry, withEnv } = require('../../../build');

test('retry refuses a negative count', () => {
  expect(() => retry(-1)).toThrow('a whole number of 0 or more, but got -1');
});

test('withEnv refuses a value that is a number', () => {
  expect(() => withEnv({ PORT: 80 })).toThrow('PORT is a number. Give a string');
});
