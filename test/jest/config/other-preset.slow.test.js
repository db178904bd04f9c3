// withJupiter finds and loads a config's preset as Jest does, and keeps what it brings.
const { symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { HOME } = require('../../helpers/install');
const { failures, IMPORTS, Project, VERSIONS } = require('../../helpers/project');

const PRESET = `{ transform: {}, testEnvironment: 'jsdom', testEnvironmentOptions: { url: 'https://shop.example/' }, reporters: ['default', '<rootDir>/../../mine.js'] }`;
const WRAP = `require('jest-jupiter/config').withJupiter`;
const config = (preset, wrap = WRAP) => `module.exports = ${wrap}({ preset: '${preset}' }, { maxCases: 5 });`;
const CONFIG = 'packages/a/jest.config.js';

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each([
    ['a path', { 'shared.js': `module.exports = ${PRESET};`, [CONFIG]: config('../../shared.js') }],
    [
      'a path with no ending, compiled from an ES module',
      { 'shared.js': `exports.__esModule = true; exports.default = ${PRESET};`, [CONFIG]: config('../../shared') },
    ],
    [
      'an ES module that Node cannot require',
      { 'shared.mjs': `export default ${PRESET};`, [CONFIG]: config('../../shared.mjs') },
    ],
    [
      "a package's JSON, beside the config alone",
      {
        'packages/a/node_modules/shared/jest-preset.json': JSON.stringify(eval(`(${PRESET})`)),
        [CONFIG]: config('shared'),
      },
    ],
    [
      'a path, wrapped by a helper elsewhere',
      {
        'shared.js': `module.exports = ${PRESET};`,
        'tools/wrap.js': `module.exports = (...args) => ${WRAP}(...args);`,
        [CONFIG]: config('../../shared.js', `require('../../tools/wrap')`),
      },
    ],
  ])('when Jest starts in another folder, a preset that is %s', (_, files) => {
    let result;
    beforeAll(async () => {
      const project = new Project(version, {
        'jest.config.json': '{}',
        'mine.js': `module.exports = class { onRunComplete() { console.log('mine ran'); } };`,
        'packages/a/a.test.js': `test('a', () => expect(location.host).toBe('shop.example'));`,
        ...files,
      });
      result = await project.jest(['-c', CONFIG], { NODE_OPTIONS: '--no-experimental-require-module' });
    });

    test('keeps its environment and the options of that', () => {
      expect(failures(result)).toEqual([]);
    });

    test('keeps its reporters', () => {
      expect(result.stdout).toContain('mine ran');
    });
  });

  describe('the projects that a preset brings, with a preset or a runner of their own,', () => {
    let result;
    beforeAll(async () => {
      result = await new Project(version, {
        'jest.config.js': config('./universal.js'),
        'universal.js': `module.exports = { projects: [{ displayName: 'web', preset: './web.js' }, { displayName: 'ios', transform: {}, runner: 'jest-runner' }] };`,
        'web.js': `module.exports = { transform: {}, testEnvironment: 'jsdom', testEnvironmentOptions: { url: 'https://shop.example/' } };`,
        'a.test.js': `${IMPORTS} test('web', [enabledIf(() => globalThis.location?.host === 'shop.example')], () => {});`,
      }).jest();
    });

    test('fail nothing', () => {
      expect(failures(result)).toEqual([]);
    });

    test('each apply annotations in their own environment', () => {
      expect(result.list.map(({ jupiter }) => jupiter.outcome).sort()).toEqual(['disabled', 'passed']);
    });
  });
});

test("a project's own copy of Jest is not taken for the one that is running", async () => {
  const project = new Project('30', {
    'jest.config.js': `module.exports = ${WRAP}({ projects: [{ rootDir: '<rootDir>/old', preset: './preset.js' }] });`,
    'old/preset.js': 'module.exports = { transform: {} };',
    'old/a.test.js': `test('has the matchers of Jest 30', () => expect([1]).toEqual(expect.arrayOf(1)));`,
  });
  symlinkSync(join(HOME, '29/node_modules'), project.path('old/node_modules'));
  expect((await project.jest()).json).toMatchObject({ success: true, numPassedTests: 1 });
});
