const jupiter = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

const { anyOf, compose, defineAnnotation, disabled, enabledIf, enabledIfEnv, enabledOnOs, extendWith, tag } = jupiter;
const onLinux = { properties: { 'os.name': 'linux' } };
const windowsOrCi = anyOf(enabledOnOs('windows'), enabledIfEnv('CI'));
const BOTH_REFUSE = 'needs windows; this is linux, and environment variable CI is not set';

test.each([
  ['windows', {}, undefined],
  ['linux', { CI: '1' }, undefined],
  ['linux', {}, BOTH_REFUSE],
])('on %s with %j the reason is %p', async (os, env, reason) => {
  const answer = await evaluate(windowsOrCi, { properties: { 'os.name': os }, env });
  expect(answer).toMatchObject({ enabled: !reason, reason, condition: reason && 'anyOf' });
});

test('nothing is asked after the first that holds', async () => {
  const later = jest.fn();
  expect(
    (
      await evaluate(
        anyOf(
          disabled(),
          enabledIf(async () => true),
          enabledIf(later),
        ),
      )
    ).enabled,
  ).toBe(true);
  expect(later).not.toHaveBeenCalled();
});

test('all of a composed alternative must hold, and anyOf nests', async () => {
  const both = compose(enabledOnOs('linux'), disabled('broken'));
  expect((await evaluate(anyOf(both, windowsOrCi), onLinux)).reason).toBe(`broken, and ${BOTH_REFUSE}`);
});

test("a user's condition finds its own attributes inside it", async () => {
  const condition = (context) => ({ enabled: false, reason: `needs ${context.findAnnotation(memory).size} GB` });
  const memory = defineAnnotation({ name: 'memory', uses: [extendWith({ name: 'memory', condition })] });
  expect((await evaluate(anyOf(memory({ size: 8 }), memory({ size: 4 })))).reason).toBe('needs 8 GB, and needs 4 GB');
});

test("the user's reason is shown with the refusals", async () => {
  expect((await evaluate(anyOf(disabled('a'), disabled('b'), { reason: 'no way' }))).reason).toBe('no way (a, and b)');
});

test('it decides a when, and a single case', async () => {
  expect((await evaluate(jupiter.when(anyOf(disabled(), enabledIf(true)), tag('x')))).tags).toEqual(['x']);
  const odd = anyOf(
    disabled('never'),
    jupiter.disabledIfArguments((n) => n === 2),
  );
  const { cases } = await evaluate([jupiter.valueSource(1, 2), odd]);
  expect(cases.map(({ enabled }) => enabled)).toEqual([true, false]);
});

test.each([
  ['throws', () => JSON.parse('{'), /The condition enabledIf.* failed/],
  ['hangs', () => new Promise(() => {}), /50 ms/],
])('an alternative that %s fails the test, although a later one holds', async (_, predicate, message) => {
  const { error } = await evaluate(anyOf(enabledIf(predicate), enabledIf(true)), {
    settings: { conditionTimeout: 50 },
  });
  expect(error.message).toMatch(message);
});

test.each([
  [{ deactivate: 'anyOf' }, 'enabled'],
  [{ deactivate: 'enabledIfEnv' }, 'enabled'],
  [{ deactivate: 'enabledIfCommand' }, 'disabled'],
  [{ failOnSkip: 'anyOf' }, 'failed'],
  [{ failOnSkip: 'enabledIfEnv' }, 'failed'],
  [{ failOnSkip: 'enabledIfCommand' }, 'disabled'],
])('under %j the test is %s', async (settings, outcome) => {
  expect((await evaluate(windowsOrCi, { ...onLinux, settings })).outcome).toBe(outcome);
});

test('what an alternative brings beside its conditions gets a notice', async () => {
  expect(await evaluate(anyOf(compose(tag('db'), enabledIf(true))))).toMatchObject({
    tags: [],
    warnings: [expect.stringContaining('so the tag inside it does not apply. Put that beside it.')],
  });
});

test.each([
  [[], 'expected at least one condition'],
  [[disabled(), true], 'item 2 is a boolean. Pass it to enabledIf(...)'],
  [[tag('a')], 'tag holds no condition'],
])('bad arguments %# are refused', (args, message) => {
  expect(() => anyOf(...args)).toThrow(message);
});
