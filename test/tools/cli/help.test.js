const { SWITCHES } = require('../../../build/settings/variables');
const { Project } = require('../../helpers/project');

const helpOf = async (...args) => (await new Project('30', '').command([...args, '--help'])).stdout;

test('the help has each flag with its variable, under a task, in lines that fit', async () => {
  const help = await helpOf();
  for (const { flag, variable } of Object.values(SWITCHES))
    expect(help).toMatch(new RegExp(`^ {2}${flag}.* ${variable} `, 'm'));
  expect(help).toMatch(/^Go from red to green:\n {2}--rerun/m);
  expect(help.split('\n').filter(({ length }) => length > 120)).toEqual([]);
});

test.each([
  ['plan', '--json', '--allow'],
  ['merge', '--coverage', '--tags'],
  ['audit', '--allow', '--coverage'],
])('%s has a help of its own, with %s and not %s', async (command, own, other) => {
  const help = await helpOf(command);
  expect([help.startsWith(`Usage: jest-jupiter ${command}`), help.includes(own), help.includes(other)]).toEqual([
    true,
    true,
    false,
  ]);
});
