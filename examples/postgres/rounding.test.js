const { addVat } = require('./shop');

test('rounds to whole cents, with no database', () => {
  expect(addVat(99, 19)).toBe(118);
});
