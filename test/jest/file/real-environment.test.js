const { IMPORTS, run, VERSIONS } = require('../../helpers/project');

const FILES = {
  'transform.js': `exports.process = () => ({ code: 'module.exports = ' + JSON.stringify(process.env.NODE_ENV) });`,
  'module.mode': '',
  'a.test.js': `${IMPORTS} test('a', [withEnv({ NODE_ENV: 'production' })], () => {
    trace(require('./module.mode'));
    trace(require('child_process').execFileSync(process.execPath, ['-p', 'process.env.NODE_ENV']).toString().trim());
  });`,
};
const CONFIG = { transform: { '\\.mode$': './transform.js' } };

describe.each(VERSIONS)('under withEnv, on Jest %s', (version) => {
  test('a transformer sees the original NODE_ENV, and a child process the new one', async () => {
    expect((await run(version, FILES, CONFIG)).events).toEqual(['test', 'production']);
  });

  test('so does the transformer of an ES module', async () => {
    const files = {
      'transform.js': `exports.processAsync = async () => ({ code: 'export default ' + JSON.stringify(process.env.NODE_ENV) });`,
      'module.mode': '',
      'a.test.js': `${IMPORTS} test('a', [withEnv({ NODE_ENV: 'production' })], async () => trace((await import('./module.mode')).default));`,
    };
    const env = { NODE_OPTIONS: '--experimental-vm-modules' };
    expect((await run(version, files, { ...CONFIG, extensionsToTreatAsEsm: ['.mode'], env })).events).toEqual(['test']);
  });

  test('with an environment alone, both see the original', async () => {
    const { events } = await run(version, FILES, {
      ...CONFIG,
      preset: undefined,
      testEnvironment: 'jest-jupiter/environment',
    });
    expect(events).toEqual(['test', 'test']);
  });
});
