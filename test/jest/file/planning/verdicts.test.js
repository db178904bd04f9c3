const { run, VERSIONS } = require('../../../helpers/project');

const SUITE = `
      const hooks = (name) => [beforeAll, beforeEach, afterEach, afterAll].forEach((hook) => hook(() => trace(name)));
      for (const [name, condition] of [['off', disabled('off')], ['broken', enabledIf(() => { throw new Error('boom'); })]]) {
        describe(name, [condition], () => {
          hooks(name);
          test.todo('todo');
          test.concurrent('concurrent', async () => trace('concurrent'));
          describe('nested', () => { hooks('nested'); test('deep', [methodSource(() => trace('source'))], () => {}); });
        });
      }
      describe('each off', () => { hooks('each off'); test('a', [disabled('off')], () => {}); });
      test('runs', () => trace('runs'));`;

describe.each(VERSIONS)('blocks that are disabled or whose condition throws, on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, SUITE);
  });

  test('none of their hooks, tests or sources runs', () => {
    expect(result.events).toEqual(['runs']);
  });

  test('all their tests are disabled or failed with them, and no other test is', () => {
    expect(Object.values(result.outcomes)).toEqual([
      ...Array(3).fill('disabled'),
      ...Array(3).fill('failed'),
      'disabled',
      'passed',
    ]);
  });

  test("a nested test fails with the condition's error, at the condition's line", () => {
    expect(result.errors['broken nested deep']).toMatch(/enabledIf failed: boom\n.*a\.test\.js:3/);
  });
});
