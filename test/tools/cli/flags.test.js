const { Project } = require('../../helpers/project');

const project = new Project('30', '');

test('a flag with no value is refused', async () => {
  expect(await project.command(['--tags', '--ci'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--tags needs a value'),
  });
});

test('a bad value is refused with the name of its flag', async () => {
  expect((await project.command(['--tags', 'a, b'])).stderr).toMatch(/^jest-jupiter: bad tag expression in --tags/);
});
