const { IMPORTS, run, VERSIONS } = require('../../helpers/project');

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('annotate in setupFilesAfterEnv reaches files that import nothing', async () => {
    const files = {
      'setup.js': `${IMPORTS} annotate(disabledIf(({ name }) => name === 'b'));`,
      'a.test.js': `test('a', () => {}); test('b', () => {});`,
    };
    expect((await run(version, files, { setupFilesAfterEnv: ['./setup.js'] })).outcomes).toEqual({
      a: 'passed',
      b: 'disabled',
    });
  });
});
