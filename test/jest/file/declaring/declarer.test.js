const { Project } = require('../../../helpers/project');

test('--collect-tests sees a parameterized test as one, and the cases of a block', async () => {
  const suite = `test('a', [valueSource(1, 2)], () => {}); describe('b', [valueSource(1)], () => { test('c', () => {}); });`;
  const { stdout } = await new Project('30', suite).command(['--collect-tests', '--json']);
  expect(JSON.parse(stdout).testResults[0].assertionResults.map(({ fullName }) => fullName)).toEqual([
    'a',
    'b [1] 1 c',
  ]);
});
