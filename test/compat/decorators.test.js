const { testClasses } = require('../api/classes/class-behaviour');
const { KINDS } = require('../helpers/compilers');
const { install } = require('../helpers/install');

const BABEL = ['preset-env', 'preset-typescript', 'plugin-proposal-decorators'].map((name) => [`@babel/${name}`, '7']);

describe.each(['29.7', '30'])('on Jest %s', (jest) => {
  const name = `decorators-${jest}`;
  beforeAll(() => {
    install(name, { jest, '@swc/core': '1', '@swc/jest': '0.2', ...Object.fromEntries(BABEL) });
  });

  describe.each(['SWC', 'Babel'])('under %s', (compiler) => {
    describe.each(KINDS)('with %s decorators', (kind) => testClasses(name, compiler, kind));
  });
});
