const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { AGENT_VARIABLES } = require('../../../build/jest/internals/default-reporter');
const { BOTH_VERSIONS, Project } = require('../../helpers/project');
const { wrapped } = require('../../helpers/report-projects');

test("our variables of coding agents are Jest's", () => {
  const core = readFileSync(join(new Project('30', {}).modules, '@jest/core/build/index.js'), 'utf8');
  expect(AGENT_VARIABLES).toEqual(/AGENT_ENV_VARS = \[(.*?)\]/s.exec(core)[1].match(/\w+/g));
});

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  test.each([
    ['the preset', {}, '1', version === '30' ? 'agent' : 'default'],
    ['withJupiter', wrapped('{}'), '1', version === '30' ? 'agent' : 'default'],
    ['the preset', {}, '', 'default'],
  ])('%s names the reporter that Jest would choose, with %j and AI_AGENT=%s', async (_, files, value, name) => {
    const { stdout } = await new Project(version, files).command(['--showConfig'], { AI_AGENT: value });
    expect(JSON.parse(stdout).globalConfig.reporters[0][0]).toBe(name);
  });
});
