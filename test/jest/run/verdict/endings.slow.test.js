const { endingsWhere, expectAgreement } = require('../../../helpers/endings');
const { BOTH_VERSIONS } = require('../../../helpers/project');

describe.each(BOTH_VERSIONS)('on Jest %s, the reports are green exactly when Jest exits with 0', (version) => {
  test.each(endingsWhere(() => true))('when %s, %s', (_, mode, ending) => expectAgreement(version, mode, ending));
});
