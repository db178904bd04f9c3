const { compose, defineAnnotation, row, tag, valueSource } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { contextWith } = require('../../helpers/evaluated');

test('an annotation that is used twice in one place is refused', async () => {
  const server = defineAnnotation({
    name: 'server',
    defaults: { host: 'h', port: 1 },
    uses: ({ port }) => [tag(`p${port}`)],
  });
  await expect(evaluate([server(), compose(server())])).rejects.toThrow('server is used twice here');
});

test('a repeatable annotation may be used twice', async () => {
  const many = defineAnnotation({ name: 'many', repeatable: true });
  expect((await contextWith([many({ n: 1 }), many({ n: 2 })])).findAnnotations(many)).toEqual([{ n: 1 }, { n: 2 }]);
});

test('an annotation on a wrong target is refused', async () => {
  await expect(evaluate(defineAnnotation({ name: 'wide', targets: 'suite' })())).rejects.toThrow(
    'wide cannot be used on a test. Move it to a describe block or a file.',
  );
});

test('a source on a row is refused', () => {
  expect(() => row(1).with(valueSource(1))).toThrow('valueSource cannot be used here');
});
