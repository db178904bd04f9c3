const api = require('../../build');
const { evaluate } = require('../../build/entries/testkit');

const { compose, defineAnnotation, disabled, enabledIf, extendWith, tag, valueSource, when } = api;

/** The context that a test with these annotations gets. */
async function contextWith(annotations, options) {
  let seen;
  await evaluate([...annotations, enabledIf((context) => Boolean((seen = context)))], options);
  return seen;
}

test('compose holds sources, tags and conditions to any depth', async () => {
  const deep = compose(
    tag('a'),
    compose(
      compose(valueSource(1, 2), tag('b')),
      api.disabledIfArguments((n) => n === 2),
    ),
  );
  const { tags, cases } = await evaluate(deep);
  expect(tags).toEqual(['a', 'b']);
  expect(cases.map(({ outcome }) => outcome)).toEqual(['enabled', 'disabled']);
  expect(Object.isFrozen(deep)).toBe(true);
});

describe('defineAnnotation', () => {
  const server = defineAnnotation({
    name: 'server',
    defaults: { host: 'h', port: 1 },
    uses: ({ port }) => [tag(`p${port}`)],
  });

  test('gives the nearest attributes, over the defaults', async () => {
    const context = await contextWith([server({ port: 3, host: undefined })], { suite: [server({ host: 'outer' })] });
    expect(context.findAnnotation(server)).toEqual({ host: 'h', port: 3 });
    expect(context.findAnnotations(server).map(({ host }) => host)).toEqual(['outer', 'h']);
    expect(context.tags).toEqual(['p1', 'p3']);
  });

  test('hides what is not inherited from the tests beneath', async () => {
    const local = defineAnnotation({ name: 'local', inherited: false });
    const context = await contextWith([], { suite: [local()] });
    expect([context.findAnnotation(local), context.parent.findAnnotation(local)]).toEqual([undefined, {}]);
  });

  test('is not mistaken for a built-in of the same name', async () => {
    const context = await contextWith([defineAnnotation({ name: 'tag' })()]);
    expect(context.findAnnotation(tag)).toBeUndefined();
  });

  test('refuses a repeat or a wrong target', async () => {
    await expect(evaluate([server(), compose(server())])).rejects.toThrow('server is used twice here');
    await expect(evaluate(defineAnnotation({ name: 'wide', targets: 'suite' })())).rejects.toThrow(
      'wide cannot be used on a test. Move it to a describe block or a file.',
    );
    const many = defineAnnotation({ name: 'many', repeatable: true });
    expect((await contextWith([many({ n: 1 }), many({ n: 2 })])).findAnnotations(many)).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

describe('when', () => {
  test('applies where a condition holds, and never skips by itself', async () => {
    const annotation = when(api.enabledIfProperty('on'), tag('a'), when(true, tag('b')));
    expect(await evaluate(annotation, { properties: { on: 1 } })).toMatchObject({ enabled: true, tags: ['a', 'b'] });
    expect(await evaluate(annotation, { settings: { deactivate: '*' } })).toMatchObject({ enabled: true, tags: [] });
  });

  test('on a block is asked for each test, which can opt out', async () => {
    const exempt = defineAnnotation({ name: 'exempt' });
    const suite = [when((context) => !context.findAnnotation(exempt), tag('checked'))];
    expect((await evaluate([], { suite })).tags).toEqual(['checked']);
    expect((await evaluate([exempt()], { suite })).tags).toEqual([]);
  });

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

  test('can add tags that a filter then selects', async () => {
    expect(
      (
        await evaluate(
          when(() => true, tag('a')),
          { settings: { tags: 'a' } },
        )
      ).enabled,
    ).toBe(true);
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

  test('leaves a test to run once without repeated, but not without its arguments', async () => {
    expect(await evaluate(when(false, api.repeated(3)))).toMatchObject({ enabled: true, cases: [] });
    expect((await evaluate(when(false, valueSource(1)))).error.message).toMatch('None of the sources');
  });
});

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

test('displayNames retitles tests that do not run, and the nearest one applies', async () => {
  const suite = [api.displayNames((name) => name.toUpperCase())];
  expect((await evaluate(disabled(), { suite })).name).toBe('TEST');
  expect(
    (
      await evaluate(
        api.displayNames((name) => `${name}!`),
        { suite },
      )
    ).name,
  ).toBe('test!');
});

test.each([
  [() => api.enabledOnOs('linx'), 'enabledOnOs: unknown system "linx". Did you mean "linux"?'],
  [() => api.enabledOnOs(), 'expected at least one system'],
  [() => api.enabledOnOs('linux', { arc: 'x64' }), 'unknown option "arc". Did you mean "arch"?'],
  [() => api.enabledOnArch('sparc9000'), 'unknown architecture "sparc9000". Choose from "x64"'],
  [() => api.enabledOnNode('twenty'), 'expected a range such as ">=20.11 <23", but got "twenty"'],
  [() => api.enabledOnNode(20.11), 'give a minor as a range'],
  [() => api.enabledOnNode({ min: 22, max: 20 }), 'max to be a whole number of 22 or more, but got 20'],
  [() => api.enabledIfEnv('A', '[a'), '"[a" is not a regular expression'],
  [() => api.enabledIf('true'), 'but got a string. For an environment variable, use enabledIfEnv(name).'],
  [() => api.enabledIfReachable('localhost'), `expected 'host:port' or a URL`],
  [() => api.disabledUntil('03/04/2025'), 'written as 2025-04-03'],
  [() => compose(disabled), 'item 1 is the function disabled, not an annotation. Did you forget to call it'],
  [() => compose(api.tempDir), 'Pass a fixture to inject(...)'],
  [() => when(tag('a'), tag('b')), 'but got tag, which holds no condition'],
  [() => extendWith({ name: 'x', beforEach() {} }), 'unknown member "beforEach". Did you mean "beforeEach"?'],
  [
    () =>
      extendWith(
        new (class {
          name = 'x';
          afterEahc() {}
        })(),
      ),
    'Did you mean "afterEach"?',
  ],
  [() => extendWith({ beforeEach() {} }), 'expected the extension to have a name'],
  [
    () => api.fixture({ name: 'f', scope: 'worker', setup() {} }),
    `scope to be 'test', 'suite' or 'file', but got "worker"`,
  ],
  [() => api.retry(-1), 'a whole number of 0 or more, but got -1'],
  [() => api.withEnv({ PORT: 80 }), 'PORT is a number. Give a string'],
  [() => api.xray({ keys: 'A-1' }), 'Did you mean "key"?'],
  [() => api.caseTitle('{Index}'), 'Did you mean "index"?'],
  [() => api.csvSource(['1'], { types: ['integer'] }), 'unknown type "integer"'],
  [() => api.enumSource({ A: 1 }, { include: ['B'] }), 'no member is named "B"'],
  [() => api.rangeSource(0, 5, { step: -1 }), 'a step that leads from 0 to 5'],
  [() => api.cartesian(tag('a')), 'item 1, tag, is not a source'],
  [() => api.row(1).with(valueSource(1)), 'valueSource cannot be used here'],
])('misuse is refused with the fix: %s', (misuse, message) => {
  expect(misuse).toThrow(message);
});

test('an extension class may have helper methods', () => {
  class Database {
    name = 'database';
    connect() {}
    beforeEach() {}
  }
  expect(extendWith(new Database()).name).toBe('extendWith');
});
