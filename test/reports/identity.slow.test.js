const { IMPORTS, Project } = require('../helpers/project');

async function audited(source, ...runs) {
  const project = new Project('30', { 'a.test.js': IMPORTS + source });
  for (const [n, args] of runs.entries()) await project.command([`--report-json=reports/${n}.json`, ...args]);
  return project.command(['audit', 'reports']);
}

const ON_WINDOWS = `test('is absolute', [enabledOnOs('windows'), valueSource('C:')], () => {});`;

test.each([
  ['parameterized test', `test('is absolute', [valueSource('/a')], () => {});`],
  ['plain test', `test('is absolute', () => {});`],
  ['block', `describe('is absolute', () => test('a', () => {}));`],
])('a %s does not stand in for its namesake that ran nowhere', async (_, other) => {
  for (const source of [ON_WINDOWS + other, other + ON_WINDOWS]) {
    expect(await audited(source, ['-Dos.name=linux'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('1 of 2 tests ran nowhere'),
    });
  }
});

test('namesakes that each ran on one host both ran somewhere', async () => {
  const source = `${ON_WINDOWS} test('is absolute', [disabledOnOs('windows'), valueSource('C:')], () => {});`;
  expect(await audited(source, ['-Dos.name=linux'], ['-Dos.name=windows'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('All 2 tests'),
  });
});

test('namesakes keep their places when they are shuffled', async () => {
  const source = `test.skip('a', () => {}); test('a', () => {}); test('a', () => {});`;
  const seeds = [1, 2, 3].map((seed) => ['--randomize', `--seed=${seed}`]);
  expect((await audited(source, ...seeds)).stdout).toContain('1 of 3 tests ran nowhere');
});
