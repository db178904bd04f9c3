// Mistakes that newcomers make, each of which must be met with the fix.
const { IMPORTS, Project } = require('../support/project');

test('each slip is explained', async () => {
  const project = new Project('30', {
    'global.test.js': `describe('a', [require('jest-jupiter').disabled()], () => {});`,
    'tags.test.js': `// Copyright\n/** @tags slow */ test('a', () => {});`,
    'each.test.js': `${IMPORTS} test.each([row(1)])('a', () => {});`,
    'nested.test.js': `${IMPORTS} test('a', [methodSource(() => [[row(1)]])], () => {});`,
    'done.test.js': `${IMPORTS} test('a', [valueSource(1)], (a, b) => {}, 10);`,
  });
  const { stderr } = await project.command(['--tags', '!slow']);
  expect(stderr).toContain("disabled(...), which needs the test or describe of 'jest-jupiter'");
  expect(stderr).toContain('tags.test.js: its tags are not read');
  expect(stderr).toContain('test.each does not know row(...)');
  expect(stderr).toContain('row(...) is a whole case');
  expect(stderr).toContain("This case gets 1 value, so the function's last parameter is done.");
  expect((await project.command(['--tag', 'slow'])).stderr).toBe(
    'jest-jupiter: unknown flag --tag. Did you mean --tags?\n',
  );
});
