// Plain Jest on purpose: a fault in the preset must not be able to hide a failing test of the preset.
module.exports = {
  roots: ['<rootDir>/test'],
  testPathIgnorePatterns: ['<rootDir>/test/compat/', '\\.slow\\.test\\.js$'],
  globalSetup: '<rootDir>/test/helpers/global-setup.js',
  globals: { jestMajors: ['30'] },
  transform: {},
  testTimeout: 120_000,
  // The workers mostly wait for other processes.
  maxWorkers: '100%',
};
