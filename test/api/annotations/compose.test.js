const { compose, disabledIfArguments, tag, valueSource } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe('compose', () => {
  const deep = compose(
    tag('a'),
    compose(
      compose(valueSource(1, 2), tag('b')),
      disabledIfArguments((n) => n === 2),
    ),
  );

  test('holds tags to any depth', async () => {
    expect((await evaluate(deep)).tags).toEqual(['a', 'b']);
  });

  test('holds sources and conditions to any depth', async () => {
    const { cases } = await evaluate(deep);
    expect(cases.map(({ outcome }) => outcome)).toEqual(['enabled', 'disabled']);
  });

  test('gives a frozen annotation', () => {
    expect(Object.isFrozen(deep)).toBe(true);
  });
});
