const { basename } = require('node:path');
const { Project, until, VERSIONS } = require('../../helpers/project');

const suite = (annotation, head = '') =>
  `const us = require('jest-jupiter'); ${head} us.test('t', [us.${annotation}], () => {});`;
const FILES = {
  'json.test.js': suite(`jsonFileSource('./d.json')`),
  'csv.test.js': suite(`csvFileSource("data/d.csv")`),
  'module.test.js': suite(`methodSource('./rows#rows')`),
  'condition.test.js': suite(`enabledIf('@/flags#on')`),
  'deep/er/root.test.js': suite('jsonFileSource(PATH)', `const PATH = '<rootDir>/data/root.json';`),
  'plain.test.js': `test('./d.json ./rows#rows', () => {}); // uses: ./own.js`,
  'd.json': '[1]',
  'data/d.csv': '1',
  'data/root.json': '[1]',
  'rows.js': `exports.rows = require('./inner');`,
  'inner.js': 'module.exports = [1];',
  'flags.js': 'exports.on = true;',
  'own.js': '',
};
const CONFIG = { moduleFileExtensions: ['js', 'cjs', 'json', 'csv'], moduleNameMapper: { '^@/(.*)': '<rootDir>/$1' } };

async function related(project, ...paths) {
  const { stdout } = await project.command(['--listTests', '--findRelatedTests', ...paths]);
  return stdout
    .split('\n')
    .flatMap((path) => (path ? basename(path, '.test.js') : []))
    .sort();
}

describe.each(VERSIONS)('on Jest %s', (version) => {
  const project = new Project(version, FILES, CONFIG);

  test.each([
    ['d.json', 'json'],
    ['data/d.csv', 'csv'],
    ['inner.js', 'module'],
    ['flags.js', 'condition'],
    ['data/root.json', 'root'],
  ])('--findRelatedTests %s finds %s', async (path, name) => {
    expect(await related(project, path)).toEqual([name]);
  });

  const extract = `(code, path, jests) => new Set([...jests(code), ...(code.match(/(?<=uses: )\\S+/g) ?? [])])`;
  test.each([
    ['extractor.js', `module.exports = { extract: ${extract}, getCacheKey: () => '1' };`],
    ['extractor.mjs', `export const extract = ${extract};`],
  ])("withJupiter adds to a project's own %s", async (name, code) => {
    const config = `module.exports = require('jest-jupiter/config').withJupiter({ dependencyExtractor: '<rootDir>/${name}', watchman: false });`;
    const own = new Project(version, { ...FILES, [name]: code, 'jest.config.js': config });
    expect(await related(own, 'own.js', 'd.json', 'inner.js')).toEqual(['json', 'module', 'plain']);
  });
});

describe('beside the preset', () => {
  const extractor = `exports.extract = (code) => new Set(code.match(/(?<=uses: )\\S+/g));`;
  const project = new Project('30', { ...FILES, 'extractor.js': extractor }, { dependencyExtractor: './extractor.js' });

  test("a project's own extractor keeps working", async () => {
    expect(await related(project, 'own.js')).toEqual(['plain']);
  });

  test('a run by changed files says what Jest cannot track', async () => {
    const { stderr } = await project.jest(['--findRelatedTests', 'json.test.js', 'csv.test.js']);
    expect(stderr).toContain(
      'csv.test.js: Jest does not see changes to data/d.csv. Add "csv" to moduleFileExtensions.',
    );
    expect(stderr).toContain('json.test.js: a change to d.json selects no test. Use withJupiter');
  });
});

describe('in a git repository', () => {
  const committed = () => {
    const project = new Project('30', { ...FILES, '.gitignore': 'results.json' }, CONFIG);
    project.commit();
    return project;
  };

  test('--onlyChanged runs the tests of a changed data file', async () => {
    const project = committed();
    project.write({ 'data/d.csv': '2' });
    expect(Object.keys((await project.jest(['--onlyChanged'])).outcomes)).toEqual(['t [1] 2']);
  });

  test('--watch runs them when it changes', async () => {
    const project = committed();
    const running = project.start('jest/bin/jest.js', ['--watch']);
    try {
      await until(running, (output) => output.includes('No tests found'));
      project.write({ 'd.json': '[1, 2, 3]' });
      await until(running, (output) => output.includes('Ran all'));
    } finally {
      running.child.kill();
    }
    expect((await running.finished).stderr).toContain('3 passed, 3 total');
  });
});
