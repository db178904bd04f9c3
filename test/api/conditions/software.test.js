const { dirname } = require('node:path');
const { enabledIfCommand } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { testTwins } = require('../../helpers/condition-twins');
const { scratchFiles } = require('../../helpers/files');

const write = scratchFiles();

testTwins([
  ['IfCommand', ['no-such-program'], false, 'the command no-such-program is not on PATH'],
  ['IfInstalled', ['semver'], true, 'the package semver is installed'],
  ['IfInstalled', ['@types/semver'], true, 'the package @types/semver is installed'],
  ['IfInstalled', ['no-such-package'], false, 'the package no-such-package is not installed'],
]);

describe('enabledIfCommand', () => {
  const env = { PATH: `${dirname(write('notes', ''))}:${dirname(process.execPath)}` };

  test('finds a program on PATH', async () => {
    expect((await evaluate(enabledIfCommand('node'), { env })).enabled).toBe(true);
  });

  test('does not take any other file there for a program', async () => {
    expect((await evaluate(enabledIfCommand('notes'), { env })).enabled).toBe(false);
  });
});
