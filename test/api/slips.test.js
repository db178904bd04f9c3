// Mistakes that newcomers make, each of which must be met with the fix.
const { IMPORTS, Project } = require('../helpers/project');

const FILES = {
  'global.test.js': `describe('a', [require('jest-jupiter').disabled()], () => {});`,
  'tags.test.js': `// Copyright\n/** @tags slow */ test('a', () => {});`,
  'each.test.js': `${IMPORTS} test.each([row(1)])('a', () => {});`,
  'nested.test.js': `${IMPORTS} test('a', [methodSource(() => [[row(1)]])], () => {});`,
  'done.test.js': `${IMPORTS} test('a', [valueSource(1)], (a, b) => {}, 10);`,
};

describe('in a test file', () => {
  let stderr;
  beforeAll(async () => {
    ({ stderr } = await new Project('30', FILES).command(['--tags', '!slow']));
  });

  test.each([
    ["an annotation for Jest's own describe", "disabled(...), which needs the test or describe of 'jest-jupiter'"],
    ['a docblock of tags below another comment', 'tags.test.js: its tags are not read'],
    ['a row in test.each', 'test.each does not know row(...)'],
    ['a row inside a case', 'row(...) is a whole case'],
    [
      'one parameter more than the case has values',
      "This case gets 1 value, so the function's last parameter is done.",
    ],
  ])('%s is explained', (_, explanation) => {
    expect(stderr).toContain(explanation);
  });
});

test('a misspelt flag is met with the right one', async () => {
  const { stderr } = await new Project('30', FILES).command(['--tag', 'slow']);
  expect(stderr).toBe('jest-jupiter: unknown flag --tag. Did you mean --tags?\n');
});
