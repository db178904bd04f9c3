const { defineAnnotation, enabledIfProperty, extendWith, repeated, tag, valueSource, when } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe('when, given a condition', () => {
  const annotation = when(enabledIfProperty('on'), tag('a'), when(true, tag('b')));

  test('applies its annotations where the condition holds', async () => {
    expect(await evaluate(annotation, { properties: { on: 1 } })).toMatchObject({ enabled: true, tags: ['a', 'b'] });
  });

  test('applies none where it does not, even with every condition deactivated, and never skips', async () => {
    expect(await evaluate(annotation, { settings: { deactivate: '*' } })).toMatchObject({ enabled: true, tags: [] });
  });
});

describe('when, on a block', () => {
  const exempt = defineAnnotation({ name: 'exempt' });
  const suite = [when((context) => !context.findAnnotation(exempt), tag('checked'))];

  test('applies to a test beneath', async () => {
    expect((await evaluate([], { suite })).tags).toEqual(['checked']);
  });

  test('is asked for each test, which can opt out', async () => {
    expect((await evaluate([exempt()], { suite })).tags).toEqual([]);
  });
});

describe('when', () => {
  test('takes a custom condition that reads its own attributes', async () => {
    const is = defineAnnotation({
      name: 'is',
      uses: [
        extendWith({
          name: 'is',
          condition: (context) => ({ enabled: context.findAnnotation(is).name === context.name }),
        }),
      ],
    });
    expect((await evaluate([when(is({ name: 'test' }), tag('yes')), when(is({ name: 'x' }), tag('no'))])).tags).toEqual(
      ['yes'],
    );
  });

  test('can add a tag that a filter then selects', async () => {
    expect(
      (
        await evaluate(
          when(() => true, tag('a')),
          { settings: { tags: 'a' } },
        )
      ).enabled,
    ).toBe(true);
  });

  test('leaves a test deselected when it does not add the tag', async () => {
    expect(
      (
        await evaluate(
          when(() => false, tag('a')),
          { settings: { tags: 'a' } },
        )
      ).outcome,
    ).toBe('deselected');
  });

  test('can tag single cases, so that each is in one half of a split', async () => {
    const list = [valueSource(1, 2), when((context) => context.arguments[0] === 2, tag('slow'))];
    const enabledBy = async (tags) =>
      (await evaluate(list, { settings: { tags } })).cases.map(({ enabled }) => enabled);
    expect([await enabledBy('slow'), await enabledBy('!slow')]).toEqual([
      [false, true],
      [true, false],
    ]);
  });

  test('leaves a test to run once without repeated', async () => {
    expect(await evaluate(when(false, repeated(3)))).toMatchObject({ enabled: true, cases: [] });
  });

  test('does not leave a test to run without its arguments', async () => {
    expect((await evaluate(when(false, valueSource(1)))).error.message).toMatch('None of the sources');
  });

  test('refuses a first argument that holds no condition', () => {
    expect(() => when(tag('a'), tag('b'))).toThrow('but got tag, which holds no condition');
  });
});
