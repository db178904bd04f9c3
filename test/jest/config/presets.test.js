const { run } = require('../../helpers/project');

describe('the ts preset under TypeScript 7', () => {
  let stderr, code;
  beforeAll(async () => {
    const files = { 'node_modules/typescript/package.json': '{"version":"7.0.0"}', 'a.test.ts': '' };
    ({ stderr, code } = await run('30', files, { preset: 'jest-jupiter/ts' }));
  });

  test('fails the run', () => {
    expect(code).toBe(1);
  });

  test('says what to use in its place', () => {
    expect(stderr).toMatch(/does not work with TypeScript 7.0.0.*typescript@6.*@swc\/jest/);
  });
});
