const { defineAnnotation, tag } = require('../../../build');
const { contextWith } = require('../../helpers/evaluated');

const server = defineAnnotation({
  name: 'server',
  defaults: { host: 'h', port: 1 },
  uses: ({ port }) => [tag(`p${port}`)],
});

describe('an annotation that is on both a test and its block', () => {
  let context;
  beforeAll(async () => {
    context = await contextWith([server({ port: 3, host: undefined })], { suite: [server({ host: 'outer' })] });
  });

  test('gives findAnnotation the nearest attributes, over the defaults', () => {
    expect(context.findAnnotation(server)).toEqual({ host: 'h', port: 3 });
  });

  test('gives findAnnotations both, outermost first', () => {
    expect(context.findAnnotations(server).map(({ host }) => host)).toEqual(['outer', 'h']);
  });

  test('applies what each one uses', () => {
    expect(context.tags).toEqual(['p1', 'p3']);
  });
});

test('an annotation that is not inherited is hidden from the tests beneath', async () => {
  const local = defineAnnotation({ name: 'local', inherited: false });
  const context = await contextWith([], { suite: [local()] });
  expect([context.findAnnotation(local), context.parent.findAnnotation(local)]).toEqual([undefined, {}]);
});

test('an annotation is not mistaken for a built-in of the same name', async () => {
  const context = await contextWith([defineAnnotation({ name: 'tag' })()]);
  expect(context.findAnnotation(tag)).toBeUndefined();
});
