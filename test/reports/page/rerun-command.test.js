const { execFileSync } = require('node:child_process');
const { rerunCommand } = require('../../../build/reports/page/rerun-command');
const { AWKWARD_TITLES } = require('../../helpers/awkward-titles');

test.each(AWKWARD_TITLES)('a title stays text, and matches itself alone: %j', (title) => {
  const command = rerunCommand('src/[id] (1).test.js', { titles: ['block', title] }, undefined);
  // PowerShell ends a string at a curly quote too, and npx is a batch file on Windows.
  expect(command.replaceAll(/'\^|\$'/g, '')).not.toMatch(/["‘’`$%!^&|<>\n]/);
  const printed = execFileSync('sh', ['-c', command.replace('npx jest-jupiter', "printf '%s\\n'")], {
    encoding: 'utf8',
  });
  const [, path, , pattern] = printed.split('\n');
  const matching = [...AWKWARD_TITLES, `${title} too`].filter((each) => new RegExp(pattern, 'i').test(`block ${each}`));
  expect([path, matching]).toEqual(['./src/[id] (1).test.js', [title]]);
});
