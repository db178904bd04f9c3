const { Project, VERSIONS } = require('../../helpers/project');
const { wrapped } = require('../../helpers/report-projects');

const packageNamed = (name) => ({
  [`packages/${name}/jest.config.js`]: wrapped(`{ displayName: '${name}', rootDir: __dirname, transform: {} }`)[
    'jest.config.js'
  ],
  [`packages/${name}/a.test.js`]: `test('${name}', () => {});`,
});

describe.each(VERSIONS)('on Jest %s, projects that use withJupiter', (version) => {
  test.each([
    ['by path', `['<rootDir>/packages/*']`],
    ['by importing them', `['a', 'b'].map((name) => require('./packages/' + name + '/jest.config'))`],
  ])('get no warning under a root that names them %s, and still report when run alone', async (_, projects) => {
    const project = new Project(version, {
      ...packageNamed('a'),
      ...packageNamed('b'),
      ...wrapped(`{ projects: ${projects} }`),
    });
    const { code, stderr } = await project.command(['--xml=all.xml']);
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('Warning')]);
    await project.command(['--config=packages/a/jest.config.js', '--xml=a.xml']);
    expect(['all.xml', 'a.xml'].map((name) => project.read(name).match(/<testcase/g).length)).toEqual([2, 1]);
  });
});

test("a project that imports from the root's ES module still reports when run alone", async () => {
  const head = `import { withJupiter } from 'jest-jupiter/config';`;
  const project = new Project('30', {
    'jest.config.mjs': `${head} export const shared = { transform: {} }; export default withJupiter({ projects: ['<rootDir>/a'] });`,
    'a/jest.config.mjs': `${head} import { shared } from '../jest.config.mjs'; export default withJupiter(shared);`,
    'a/a.test.js': `test('a', () => {});`,
  });
  await project.command(['--config=a/jest.config.mjs', '--xml=a.xml']);
  expect(project.read('a.xml')).toContain('name="a"');
});
