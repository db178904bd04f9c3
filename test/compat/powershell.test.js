const { execFileSync, spawnSync } = require('node:child_process');
const { AWKWARD_TITLES } = require('../helpers/awkward-titles');
const { pageData } = require('../helpers/page-data');
const { Project } = require('../helpers/project');

const isMissing = spawnSync('pwsh', ['-Version']).status !== 0;
if (isMissing) process.stderr.write('The PowerShell test is skipped: this machine has no pwsh.\n');

(isMissing ? test.skip : test)("in PowerShell, the page's command for a failure runs that test alone", async () => {
  const project = new Project('30', {
    '[id] (1).test.js': `for (const [n, title] of ${JSON.stringify(AWKWARD_TITLES)}.entries())
      test(title, () => { trace(n); expect(process.env.RED).toBeUndefined(); });`,
  });
  await project.command(['--html=r.html'], { RED: '1' });
  const commands = pageData(project.read('r.html')).tests.map(({ results }) => results[0].rerun);
  project.write({ 'trace.log': '', 'commands.ps1': commands.join('\n') });
  execFileSync('pwsh', ['-NoProfile', '-File', 'commands.ps1'], { cwd: project.folder, stdio: 'pipe' });
  expect(project.read('trace.log').trimEnd().split('\n').map(Number)).toEqual([...AWKWARD_TITLES.keys()]);
});
