const { expectOwnDeadlines } = require('../../../helpers/concurrent-deadlines');
const { BOTH_VERSIONS } = require('../../../helpers/project');
const { testFixtureWaits } = require('./fixture-waits');

testFixtureWaits([['under the preset', {}]]);

test.each(BOTH_VERSIONS)('on Jest %s, each concurrent test goes by its own deadline', expectOwnDeadlines);
