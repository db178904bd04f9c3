const { VERSIONS } = require('../../helpers/project');
const { testSameTests } = require('./same-tests');

testSameTests('30', [
  ['linux', 'x64', '20.11.0', undefined],
  ['darwin', 'arm64', '24.0.0', ''],
  ['linux', 'arm64', '22.0.0', 'true'],
  ['linux', 'x64', '21.7.0', 'false'],
  ['win32', 'ia32', '20.0.0', undefined],
  ['darwin', 'x64', '20.11.0', 'a.b'],
  ['aix', 'ppc64', '22.0.0', 'a-b'],
  ['sunos', 'x64', '24.0.0', '\n'],
  ['android', 'arm64', '22.0.0', '1'],
]);

describe.each(VERSIONS)('on Jest %s', (version) => {
  testSameTests(version, [['win32', 'x64', '22.1.0', '0']]);
});
