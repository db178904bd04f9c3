const { parseXml } = require('./xml');

const SUITE = `test('a', () => trace('ran'));`;
const BOTH = ['--xml', 'r.xml', '--report-json', 'r.json'];
const BASE = `transform: {}, setupFiles: [require.resolve('./trace.cjs')]`;

/** A config file that passes these two pieces of source to withJupiter. */
const wrapped = (config, settings) => ({
  'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter(${config}, ${settings});`,
});

/** Expects both reports of `BOTH` to be whole files that say that the run did not finish. */
function expectIncomplete(project) {
  expect(JSON.parse(project.read('r.json'))).toMatchObject({ complete: false, files: [] });
  expect(parseXml(project.read('r.xml')).all('error')[0].text).toContain('The run is incomplete');
}

module.exports = { BASE, BOTH, expectIncomplete, SUITE, wrapped };
