const { VERSIONS } = require('../../helpers/project');
const { testSameTests } = require('./same-tests');

describe.each(VERSIONS)('on Jest %s', (version) => {
  testSameTests(version, [
    ['linux', 'x64', '20.11.0', undefined],
    ['win32', 'x64', '22.1.0', '0'],
    ['darwin', 'arm64', '24.0.0', ''],
  ]);
});
