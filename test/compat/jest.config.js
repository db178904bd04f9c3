module.exports = {
  rootDir: '..',
  testMatch: ['<rootDir>/compat/*.test.js', '**/*.slow.test.js'],
  globalSetup: '<rootDir>/helpers/global-setup.js',
  transform: {},
  testTimeout: 600_000,
};
