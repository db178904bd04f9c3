const { buildArgv, yargsOptions } = require('jest-cli');
const { asPlan } = require('../../../build/tools/cli/plan-command');
const { Project, VERSIONS } = require('../../helpers/project');

const kebab = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** The ways to give one of Jest's options. */
function spellings([name, { type, alias, choices }]) {
  const flags = [`--${name}`, `--${kebab(name)}`, ...(alias ? [`${alias.length > 1 ? '--' : '-'}${alias}`] : [])];
  const value = choices?.[0] ?? { config: 'jest.config.js', shard: '1/2' }[name] ?? '1';
  return flags.flatMap((flag) => {
    if (type === 'boolean') return [[flag], [flag, 'false'], [flag, 'true'], [`${flag}=false`], [`--no-${name}`]];
    return [[flag, value], [`${flag}=${value}`], ...(type === 'array' ? [[flag, 'a', 'b']] : [])];
  });
}

test("under plan, each of Jest's flags leaves the paths, the projects and our own flags as they are", async () => {
  // Jest's parser exits where it refuses a flag. Such a spelling fails a run too.
  jest.spyOn(console, 'error').mockImplementation(() => {});
  jest.spyOn(process, 'exit').mockImplementation(() => {
    throw new Error('refused');
  });
  const wrong = [];
  const all = Object.entries(yargsOptions)
    .filter(([name]) => name !== 'debug')
    .flatMap(spellings);
  for (const flag of all) {
    const rest = ['--selectProjects', 'p', ...flag, 'path'];
    const run = await buildArgv(rest).catch(() => undefined);
    if (!run) continue;
    const plan = await buildArgv(asPlan({ variables: {}, rest }).rest);
    const isSame = String([plan._, plan.selectProjects]) === String([run._, run.selectProjects]);
    const acts =
      plan.updateSnapshot || plan.watch || plan.watchAll || plan.coverage || plan.collectCoverage || plan.outputFile;
    if (!isSame || acts || !plan.ci || plan.reporters.length !== 1 || plan.globalSetup !== '') wrong.push(flag);
  }
  expect([wrong, all.length > 500]).toEqual([[], true]);
});

test.each(VERSIONS)('plan on Jest %s takes the flags of a CI script', async (version) => {
  const project = new Project(version, `test('t', () => {});`);
  const flags = '--coverage false --watchAll false -iu --json false --reporters default summary'.split(' ');
  const { code, stdout } = await project.command(['plan', ...flags]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('1 test: 1 would run')]);
});
