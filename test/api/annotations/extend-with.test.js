const { extendWith } = require('../../../build');

test('a misspelt member of an extension is refused with the fix', () => {
  expect(() => extendWith({ name: 'x', beforEach() {} })).toThrow(
    'unknown member "beforEach". Did you mean "beforeEach"?',
  );
});

test('a misspelt method of an extension class is refused with the fix', () => {
  expect(() =>
    extendWith(
      new (class {
        name = 'x';
        afterEahc() {}
      })(),
    ),
  ).toThrow('Did you mean "afterEach"?');
});

test('an extension with no name is refused', () => {
  expect(() => extendWith({ beforeEach() {} })).toThrow('expected the extension to have a name');
});

test('an extension class may have helper methods', () => {
  class Database {
    name = 'database';
    connect() {}
    beforeEach() {}
  }
  expect(extendWith(new Database()).name).toBe('extendWith');
});
