const { readdirSync, readFileSync } = require('node:fs');
const { join, sep } = require('node:path');

const rootDir = join(__dirname, '..');
const common = { rootDir, transform: {} };

/** The files that `npm test` runs with Jest 30 alone, although they are written for both majors. */
const forBothMajors = readdirSync(rootDir, { recursive: true })
  .map((name) => name.replaceAll(sep, '/'))
  .filter((name) => /^(?!compat\/).*(?<!\.slow)\.test\.js$/.test(name))
  .filter((name) => /\bVERSIONS\b/.test(readFileSync(join(rootDir, name), 'utf8')));

module.exports = {
  rootDir,
  globalSetup: '<rootDir>/helpers/global-setup.js',
  testTimeout: 600_000,
  projects: [
    { ...common, testMatch: ['<rootDir>/compat/*.test.js', '**/*.slow.test.js'] },
    {
      ...common,
      displayName: 'Jest 29',
      testMatch: forBothMajors.map((name) => `<rootDir>/${name}`),
      globals: { jestMajors: ['29'] },
    },
  ],
};
