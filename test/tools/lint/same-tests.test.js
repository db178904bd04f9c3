const { VERSIONS } = require('../../helpers/project');
const { testSameTests } = require('./same-tests');

describe.each(VERSIONS)('on Jest %s', (version) => {
  testSameTests(version, [['win32', 'x64', '22.1.0', '0']]);
});
