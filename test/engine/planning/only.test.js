const { run, VERSIONS } = require('../../helpers/project');

const SUITE = `
      test.only('a', [valueSource(1, 2)], (n) => trace(n));
      test('b', [enabledIf(() => trace('never'))], () => trace('never'));`;

describe.each(VERSIONS)('.only on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, SUITE);
  });

  test('runs the cases of that test and evaluates nothing else', () => {
    expect(result.events).toEqual(['1', '2']);
  });

  test('is the reason that the other tests give for their skip', () => {
    expect(result.reasons.b).toBe('another test in the file is marked .only');
  });
});
