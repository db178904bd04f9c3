const { csvSource } = require('../../../../build');

test('an unknown type is refused', () => {
  expect(() => csvSource(['1'], { types: ['integer'] })).toThrow('unknown type "integer"');
});
