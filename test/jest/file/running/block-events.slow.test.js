const { Project, VERSIONS } = require('../../../helpers/project');

describe.each(VERSIONS)('with more cases than circus can nest, on Jest %s', (version) => {
  const SUITE = `
      describe('block', () => { test('many', [rangeSource(0, 150_000), disabledIfArguments((n) => n > 0)], () => {}); test('last', () => {}); });`;
  let result;
  beforeAll(async () => {
    result = await new Project(version, SUITE).command(['--verbose=false']);
  });

  test('every test is counted', () => {
    expect(result.stderr).toContain('Tests:       149999 skipped, 2 passed, 150001 total');
  });

  test('a case keeps the names of its blocks', () => {
    expect(result.stderr).toContain('block › many › [2] 1');
  });

  test('the run succeeds', () => {
    expect(result.code).toBe(0);
  });
});
