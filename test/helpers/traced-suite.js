const { join } = require('node:path');
const { runSuite } = require('../../build/entries/testkit');
const { HOME } = require('./install');
const { IMPORTS } = require('./project');

const HELPERS = `${IMPORTS}
const never = () => new Promise(() => {});
const fail = (message) => { throw new Error(message); };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const traced = (name, scope, setup = () => name) =>
  fixture({ name, scope, async setup(context) { const value = await setup(context); trace('open ' + name); context.onClose(() => trace('close ' + name)); return value; } });
`;

/**
 * Runs `source` through the test kit, with the helpers above in scope. By full name, `named` has each test's result, and
 * `said` has its outcome, its reason and the first line of each error.
 */
async function runTracedSuite(version, source, options) {
  const result = await runSuite(HELPERS + source, { cwd: join(HOME, version), ...options });
  const byName = (read) => Object.fromEntries(result.tests.map((each) => [each.fullName, read(each)]));
  return {
    ...result,
    named: byName((each) => each),
    said: byName(({ outcome, reason, errors }) =>
      [outcome, reason, ...errors.map((text) => text.split('\n')[0])].filter(Boolean).join(' | '),
    ),
  };
}

module.exports = { runTracedSuite };
