const { endingsWhere, expectAgreement } = require('../../../helpers/endings');

const oneMode = ({ quick, only = 'in band' }, mode) => quick && mode === only;

describe('the reports are green exactly when Jest exits with 0', () => {
  test.each(endingsWhere(oneMode))('when %s, %s', (_, mode, ending) => expectAgreement('30', mode, ending));
});
