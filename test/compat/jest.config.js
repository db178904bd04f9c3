module.exports = { globalSetup: '<rootDir>/global-setup.js', transform: {}, testTimeout: 600_000 };
