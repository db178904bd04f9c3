const { IMPORTS } = require('./project');

/** Two test files that trace all that is evaluated. One has tags on a test and a block, the other in its docblock. */
const TAGGED = {
  'a.test.js': `${IMPORTS}
    test('fast', [tag('fast')], () => trace('fast'));
    describe('db', [tag('db'), enabledIf(() => (trace('condition'), true)), when(() => (trace('when'), true), timeout(99))], () => {
      beforeAll(() => trace('hook'));
      test('rows', [methodSource(() => (trace('source'), [1]))], () => {});
    });`,
  'b.test.js': `/**\n * @tags db, slow\n */\ntrace('loaded'); test('slow', () => {});`,
};

module.exports = { TAGGED };
