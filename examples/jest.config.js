module.exports = {
  preset: 'jest-jupiter/ts',
  testPathIgnorePatterns: ['<rootDir>/matrix/'],
  // That example has packages of its own.
  modulePathIgnorePatterns: ['<rootDir>/postgres/'],
  verbose: true,
  globalSetup: '<rootDir>/services/start.js',
  globalTeardown: '<rootDir>/services/stop.js',
  testEnvironmentOptions: {
    jupiter: {
      knownTags: ['slow', 'service', 'edge', 'contract'],
      profiles: {
        'check-in': { tags: '!slow & !service' },
        nightly: { properties: { 'fuzz.rounds': 200 }, failOnSkip: 'assumption' },
      },
    },
  },
};
