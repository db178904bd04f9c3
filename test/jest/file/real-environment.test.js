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

  test('with an environment alone, both see the original', async () => {
    const { events } = await run(version, FILES, {
      ...CONFIG,
      preset: undefined,
      testEnvironment: 'jest-jupiter/environment',
    });
    expect(events).toEqual(['test', 'test']);
  });
});
