const { basename } = require('node:path');
const { IMPORTS, run, VERSIONS } = require('../../../helpers/project');

/** Each is line 2 of a file of its own, which fails through misuse or in its test. */
const LINES = {
  os: `test('a', [enabledOnOs('linx')], () => {});`,
  uncalled: `test('a', [disabled], () => {});`,
  target: `describe('a', [inject(tempDir)], () => {});`,
  unlisted: `test('a', tag('x'), () => {});`,
  late: `test('a', () => {}, [tag('x')]);`,
  source: `annotate(valueSource(1));`,
  guarded: `describe('a', [when(true, valueSource(1))], () => {});`,
  missing: `test('a', [tag('x')]);`,
  assumption: `assumeTrue(false);`,
  empty: `test('a', [methodSource(() => [])], () => {});`,
  hanging: `test('a', [enabledIf(() => new Promise(() => {}))], () => {});`,
  assertion: `test('a', [valueSource(1), inject(tempDir)], (n) => expect(n).toBe(2));`,
  timeout: `test('a', [valueSource(1)], () => new Promise(() => {}), 10);`,
  parameters: `test('a', [valueSource(1)], (a, b, c) => {});`,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    const files = Object.fromEntries(
      Object.entries(LINES).map(([name, line]) => [`${name}.test.js`, `${IMPORTS}\n${line}`]),
    );
    result = await run(version, files, { args: ['--testLocationInResults'], settings: { conditionTimeout: 20 } });
  });

  test('every file has a result', () => {
    expect(result.files).toHaveLength(Object.keys(LINES).length);
  });

  test.each(Object.entries(LINES).map(([name, line]) => [line, name]))(
    "the error of %s shows the user's line and no frame of ours",
    (_, name) => {
      const { message } = result.files.find((file) => basename(file.name) === `${name}.test.js`);
      expect(message).toContain('> 2 |');
      expect(message).not.toMatch(/^ +at .*jest-jupiter/m);
    },
  );

  test("the location of a test is the user's line", () => {
    // The last is the timeout, for which Jest gives no location to plain tests either.
    expect(result.list.map(({ location }) => location)).toEqual([...Array(4).fill({ line: 2, column: 1 }), null]);
  });
});
