const { lstatSync, readdirSync, symlinkSync } = require('node:fs');
const { Project } = require('../../helpers/project');
const { BOTH, expectIncomplete, SUITE } = require('../../helpers/report-projects');
const { parseXml } = require('../../helpers/xml');

describe('a link at the path of a report', () => {
  let project;
  beforeAll(async () => {
    project = new Project('30', { 'a.test.js': SUITE, 'real.xml': '' });
    symlinkSync('real.xml', project.path('r.xml'));
    await project.command(BOTH);
  });

  test('stays a link', () => {
    expect(lstatSync(project.path('r.xml')).isSymbolicLink()).toBe(true);
  });

  test('leads to the report', () => {
    expect(project.read('real.xml')).toContain('<testcase');
  });
});

/** Runs twice. In the second run, the source `ending` runs when a part of the XML report has been written. */
const cutOff = async (ending) => {
  const project = new Project('30', {
    'a.test.js': SUITE,
    'cut.js': `const fs = require('fs'), { writeFileSync } = fs;
        fs.writeFileSync = (to, text, ...rest) => {
          if (!String(text).includes('<testcase name="a"')) return writeFileSync(to, text, ...rest);
          writeFileSync(to, text.slice(0, 100));
          ${ending}
        };`,
  });
  await project.command(BOTH);
  return [project, await project.command(BOTH, { NODE_OPTIONS: '--require ./cut.js' })];
};

describe('a write that is cut off by a kill', () => {
  let project, signal;
  beforeAll(async () => {
    [project, { signal }] = await cutOff(`process.kill(process.pid, 'SIGKILL');`);
  });

  test('ends the run with that signal', () => {
    expect(signal).toBe('SIGKILL');
  });

  test('leaves whole reports that say that the run is incomplete', () => {
    expectIncomplete(project);
  });
});

describe('a write that is cut off by a full disk', () => {
  let project, code, stderr;
  beforeAll(async () => {
    [project, { code, stderr }] = await cutOff(
      `throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' });`,
    );
  });

  test('fails the run, and gives the fix', () => {
    expect([code, stderr]).toEqual([1, expect.stringContaining('r.xml (ENOSPC). Free some space.')]);
  });

  test('leaves no draft', () => {
    expect(readdirSync(project.folder).filter((name) => name.startsWith('r.'))).toEqual(['r.json', 'r.xml']);
  });

  test('leaves a whole XML report that holds an error', () => {
    expect(parseXml(project.read('r.xml')).all('error')).toHaveLength(1);
  });
});
