const { compose, disabled, extendWith, tag } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

test('transform can drop and add annotations before tags and conditions are read', async () => {
  const transform = (annotations, { kind }) => [
    ...annotations.filter(({ name }) => name !== 'disabled'),
    ...(kind === 'test' ? [tag('x')] : []),
  ];
  const suite = [extendWith({ name: 'rewrite', transform })];
  expect(await evaluate(compose(disabled()), { suite, settings: { tags: 'x' } })).toMatchObject({
    enabled: true,
    tags: ['x'],
  });
});
