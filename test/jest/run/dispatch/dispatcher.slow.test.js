const { until, VERSIONS } = require('../../../helpers/project');
const { PRELUDE, whenTraced } = require('../../../helpers/sharing');
const { watching } = require('../../../helpers/watching');
const { fileWith, firstTwo, historyOf, PLAIN, projectOf } = require('./rivals');

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('a rerun of watch mode that is interrupted ends, and the next runs every file', async () => {
    const stuck = `${PRELUDE} test('t', [resourceLock('db')], async () => { trace('in'); await after('go on'); }, 60_000);`;
    const project = projectOf(version, stuck, { 'a.test.js': stuck, 'b.test.js': stuck });
    await watching(project, ['--watchAll', '--maxWorkers=2'], async ({ running }) => {
      await whenTraced(project, 'in');
      running.child.stdin.write('\r');
      await until(running, (output) => output.includes('Test run was interrupted'));
      project.write({ 'trace.log': 'go on\n', 'a.test.js': PLAIN });
      await until(running, (output) => output.includes('4 passed, 4 total'));
      expect(running.stderr).not.toContain('FAIL');
    });
  });

  test('a lock that no text shows is remembered, a filtered run changes nothing, and a damaged history is ignored', async () => {
    const project = projectOf(version, fileWith(`require('jest-jupiter')['resource' + 'Lock']('db')`));
    expect(await firstTwo(project)).toBe('ab');
    const path = `cache/${historyOf(project)[0]}`;
    // The real times vary, as the first files also warm their workers up.
    const history = project.read(path).replaceAll(/"(duration|share)":[\d.]+/g, '"$1":1');
    project.write({ [path]: history });
    expect(await firstTwo(project)).toBe('xa');
    project.write({ [path]: history });
    for (const [flags, env] of [[['-t', 't']], [[], { JUPITER_TAGS: 'none', JUPITER_LOAD_EVERY_FILE: '1' }]])
      await project.jest(flags, env);
    expect(project.read(path)).toBe(history);
    for (const damaged of [history.slice(0, 40), history.replaceAll('"locks":[{', '"locks":[null,{')]) {
      project.write({ [path]: damaged });
      expect(await firstTwo(project)).toBe('ab');
    }
  });

  test("a project's own runner gets the files in Jest's order", async () => {
    const files = {
      'runner.js': `module.exports = class extends require('jest-runner').default {};`,
      'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter({ runner: './runner.js', testSequencer: './order.js', reporters: ['default', './starts.js'] });`,
    };
    expect(await firstTwo(projectOf(version, fileWith(`resourceLock('db')`), files))).toBe('ab');
  });
});
