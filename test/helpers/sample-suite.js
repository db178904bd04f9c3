const { IMPORTS } = require('./project');

/** Tests that use a little of each part of the API. They need `ROWS` as `rows.js`, and end as `OUTCOMES` says. */
const BODY = `
test('skipped', [enabledOnOs('aix'), tag('t')], () => {});
test('cases', [methodSource(async () => [[1, 2]])], (a, b) => expect(a + 1).toBe(b));
test('by export', [methodSource('./rows#rows'), enabledIf('./rows#yes')], (n) => expect(n).toBe(7));
test('aborted', () => assumeTrue(false, 'not today'));
test('plain', () => expect(currentTest().name).toBe('plain'));`;
const OUTCOMES = {
  skipped: 'disabled',
  'cases [1] 1, 2': 'passed',
  'by export [1] 7': 'passed',
  aborted: 'aborted',
  plain: 'passed',
};
const ROWS = 'exports.rows = () => [7]; exports.yes = async () => true;';

/** A whole test file that runs `BODY` under jsdom. */
const JSDOM = `/** @jest-environment jsdom */${IMPORTS}${BODY} afterAll(() => expect(document.title).toBe(''));`;

module.exports = { BODY, JSDOM, OUTCOMES, ROWS };
