const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');
const { wrapped } = require('../../helpers/report-projects');

describe('withJupiter, around an async config with another preset,', () => {
  let result;
  beforeAll(async () => {
    const project = new Project('30', {
      'other/jest-preset.js': `module.exports = { transform: {}, reporters: ['summary', '<rootDir>/mine.js'], testEnvironment: 'jsdom', testEnvironmentOptions: { url: 'https://shop.example/' } };`,
      'mine.js': `module.exports = class { onTestResult(_, { testResults }) { console.log('mine: ' + testResults[1].jupiter.outcome); } };`,
      'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter(async () => ({ preset: './other/jest-preset.js' }), { tags: '!b' });`,
      'a.test.js': `${IMPORTS} test('a', () => expect(location.host).toBe('shop.example')); test('b', [tag('b')], () => {});`,
    });
    result = await project.jest();
  });

  test("keeps the preset's environment, and applies its own settings", () => {
    expect(result.outcomes).toEqual({ a: 'passed', b: 'deselected' });
  });

  test("keeps the preset's reporters, which see our results", () => {
    expect(result.stdout).toContain('mine: deselected');
  });
});

describe.each(VERSIONS)('projects that are named by path, on Jest %s,', (version) => {
  function projectWith(projects, settings) {
    const config = JSON.stringify({ preset: 'jest-jupiter', transform: {} });
    const suite = `${IMPORTS} test('a', [disabled('why')], () => {});`;
    const files = ['one', 'two'].flatMap((name) => [
      [`${name}/jest.config.json`, config],
      [`${name}/a.test.js`, suite],
    ]);
    return new Project(version, { ...Object.fromEntries(files), ...wrapped(`{ projects: ${projects} }`, settings) });
  }

  describe('with a report that withJupiter names', () => {
    let project, code;
    beforeAll(async () => {
      project = projectWith(`['<rootDir>/one', '<rootDir>/two']`, `{ json: 'r.json' }`);
      ({ code } = await project.command([]));
    });

    test('pass', () => {
      expect(code).toBe(0);
    });

    test('share that report', () => {
      const { files } = JSON.parse(project.read('r.json'));
      expect(files.map(({ path, tests }) => [path, tests[0].reason])).toEqual([
        ['one/a.test.js', 'why'],
        ['two/a.test.js', 'why'],
      ]);
    });
  });

  test('cannot be given another setting', async () => {
    const project = projectWith(`['<rootDir>/one']`, `{ tags: 'db' }`);
    expect((await project.command([])).stderr).toContain('cannot pass "tags" to the project "<rootDir>/one"');
  });
});
