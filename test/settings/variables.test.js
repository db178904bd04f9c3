const { IMPORTS, Project, VERSIONS } = require('../helpers/project');

describe.each(VERSIONS)('under projects, on Jest %s', (version) => {
  let project;
  beforeAll(() => {
    const suite = `${IMPORTS} describe(require('path').basename(__dirname), () => {
      test('forced', [disabled(), enabledIfProperty('p', 'from env'), enabledIfProperty('q')], () => {});
      test('tagged', [tag('x')], () => {});
      test('unlisted', () => {});
      test('strict', [enabledIfEnv('NOPE')], () => {});
    });`;
    const names = ['one', 'two', 'three', 'four'];
    const options = { jupiter: { profiles: { ci: { properties: { q: true } } } } };
    const projects = names.map((name) => ({
      rootDir: name,
      preset: 'jest-jupiter',
      transform: {},
      testEnvironmentOptions: options,
    }));
    project = new Project(version, {
      ...Object.fromEntries(names.map((name) => [`${name}/a.test.js`, suite])),
      'jest.config.json': JSON.stringify({ projects }),
      'list.txt': names.map((name) => `${name}\n${name} unlisted,no\n`).join(''),
    });
  });

  describe('with workers and shards', () => {
    let result;
    beforeAll(async () => {
      const env = {
        JUPITER_TAGS: '!x',
        JUPITER_DEACTIVATE: 'disabled',
        JUPITER_FAIL_ON_SKIP: '*Env',
        JUPITER_PROPERTIES: '{"p":"from env"}',
        JUPITER_PROFILE: 'ci',
        JUPITER_TEST_LIST: 'list.txt',
        JUPITER_XML: 'out.xml',
      };
      result = await project.jest(['--workers', '--shard=1/2'], env);
    });

    test('every variable that selects or skips tests works', () => {
      expect(Object.values(result.outcomes)).toEqual(
        Array(2).fill(['passed', 'deselected', 'deselected', 'failed']).flat(),
      );
    });

    test('JUPITER_XML says that it needs the reporter', () => {
      expect(result.stdout + result.stderr).toContain('because the jest-jupiter reporter is not in use');
    });
  });

  test('a bad variable is explained once, not for each project', async () => {
    const { stderr } = await project.jest([], { JUPITER_TAGS: '(' });
    expect(stderr.match(/bad tag expression/g)).toHaveLength(1);
  });
});
