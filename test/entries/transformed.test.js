const { Project, VERSIONS } = require('../helpers/project');

const TO_ES5 = `const ts = require('typescript');
  const compilerOptions = { target: 'es5', module: 'commonjs', allowJs: true, ignoreDeprecations: ts.version.startsWith('6') ? '6.0' : undefined };
  exports.process = (source, path) => {
    require('node:fs').appendFileSync(__dirname + '/compiled.log', path + '\\n');
    return { code: path.includes('jest-jupiter') ? ts.transpileModule(source, { compilerOptions }).outputText : source };
  };`;

describe.each(VERSIONS)('on Jest %s, a transform that compiles installed packages to ES5', (version) => {
  test.each([
    ['the preset', {}, []],
    ['the preset in workers', {}, ['--workers']],
    ['our environment', { preset: undefined, testEnvironment: 'jest-jupiter/environment' }, []],
  ])('meets only the entries of %s, and the tests run', async (_, config, args) => {
    const files = {
      'es5.js': TO_ES5,
      'setup.js': `module.exports = () => { require('jest-jupiter'); require('jest-jupiter/config').selectsTag('db'); };`,
      'a.test.js': `test('fails', () => expect(1).toBe(2));`,
      'b.test.js': `const { test, valueSource } = require('jest-jupiter'); test('passes', [valueSource(1)], () => {});`,
    };
    const transform = { 'jest-jupiter.*\\.js$': './es5.js' };
    const project = new Project(version, files, {
      transformIgnorePatterns: [],
      transform,
      globalSetup: './setup.js',
      ...config,
    });
    const { code, list } = await project.jest(['--no-cache', ...args]);
    expect([code, list.map(({ status }) => status)]).toEqual([1, ['failed', 'passed']]);
    expect(
      project
        .read('compiled.log')
        .split('\n')
        .filter((path) => !/entries|untransformed|^$/.test(path)),
    ).toEqual([]);
  });
});
