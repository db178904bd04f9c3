const { Project } = require('../../helpers/project');

let stdout;
beforeAll(async () => {
  ({ stdout } = await new Project('30', '').command(['--help']));
});

test.each([
  'plan',
  'audit',
  '--tags',
  '--profile',
  '--deactivate',
  '--fail-on-skip',
  '-D',
  '--test-list',
  '--xml',
  '--report-json',
  '--html',
  '--capture-output',
  '--fail-on-flaky',
])('the help names %s', (word) => {
  expect(stdout).toContain(word);
});
