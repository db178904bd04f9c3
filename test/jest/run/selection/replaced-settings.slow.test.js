const { relative } = require('node:path');
const { IMPORTS, Project, VERSIONS } = require('../../../helpers/project');

const FLAG = '--testEnvironmentOptions={"shop":"open"}';
const files = {
  'a.test.js': `${IMPORTS} test('drops', [tag('destructive')], () => trace('dropped')); test('safe', () => trace(shop));`,
  'b.test.js': `test('sees no global of ours', () => expect(Object.keys(globalThis).filter((key) => /jupiter/.test(key))).toEqual([]));`,
  'order.js': `module.exports = class { sort(tests) { return tests; } cacheResults() {} };`,
};
const settings = { tags: '!destructive', xml: 'r.xml' };

describe.each(VERSIONS)('on Jest %s, under --testEnvironmentOptions', (version) => {
  test.each([
    ['in band', {}, []],
    ['in workers', {}, ['--workers']],
    ["under the project's own sequencer", { testSequencer: './order.js' }, []],
  ])('the settings hold beside the flag, %s', async (_, config, args) => {
    const project = new Project(version, files, { settings, ...config });
    const { code, events } = await project.jest([FLAG, ...args]);
    expect([code, events, project.read('r.xml')]).toEqual([0, ['open'], expect.stringContaining('name="safe"')]);
  });

  test('a program that calls Jest cannot read its config again, and is told so', async () => {
    const project = new Project(version, { ...files, 'run.js': `require('jest').run();` }, { settings });
    const { stderr } = await project.start(relative(project.modules, project.path('run.js')), [FLAG]).finished;
    expect(stderr).toContain('Move those options into the config, or add "jupiter" to the flag.');
  });

  test('a config with no settings runs with no word from us', async () => {
    const { events, stderr } = await new Project(version, files).jest([FLAG]);
    expect([events, stderr]).toEqual([['dropped', 'open'], expect.not.stringContaining('jest-jupiter:')]);
  });
});
