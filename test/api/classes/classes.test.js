const { KINDS } = require('../../helpers/compilers');
const { VERSIONS } = require('../../helpers/project');
const { testClasses } = require('./class-behaviour');

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each(KINDS)('with %s decorators', (kind) => testClasses(version, 'ts-jest', kind));
});
