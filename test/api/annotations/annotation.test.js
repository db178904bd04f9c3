const { compose, disabled, tempDir } = require('../../../build');

test('a factory that was not called is refused with the fix', () => {
  expect(() => compose(disabled)).toThrow(
    'item 1 is the function disabled, not an annotation. Did you forget to call it',
  );
});

test('a fixture in place of an annotation is pointed to inject', () => {
  expect(() => compose(tempDir)).toThrow('Pass a fixture to inject(...)');
});
