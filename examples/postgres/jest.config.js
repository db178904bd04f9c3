const { withJupiter } = require('jest-jupiter/config');

module.exports = withJupiter(
  {
    collectCoverageFrom: ['src/**/*.ts', '!src/main.ts'],
    projects: [
      { displayName: 'unit', preset: 'ts-jest', testMatch: ['<rootDir>/test/*.test.ts'] },
      {
        displayName: 'app',
        preset: 'ts-jest',
        testMatch: ['<rootDir>/test/app/*.test.ts'],
        setupFilesAfterEnv: ['<rootDir>/test/app/setup.ts'],
      },
    ],
  },
  {
    fileTags: { db: 'test/app/**' },
    fixtureEnv: { db: './test/support/database#environment' },
  },
);
