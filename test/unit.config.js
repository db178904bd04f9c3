// The tests that start no Jest. They read `src`, so they need no build or install.
const { readdirSync, readFileSync } = require('node:fs');
const { dirname, join, sep } = require('node:path');

function needsPackage(path) {
  const source = readFileSync(path, 'utf8');
  if (/child_process|runSuite|\.d\.ts|'typescript'|typescript-eslint/.test(source)) return true;
  const requests = [...source.matchAll(/require\('(\.[^']*)'\)/g)].map(([, request]) => join(dirname(path), request));
  return requests.some((request) => request.startsWith(__dirname) && needsPackage(require.resolve(request)));
}

const files = readdirSync(__dirname, { recursive: true })
  .filter((name) => /(?<!\.slow)\.test\.js$/.test(name) && !needsPackage(join(__dirname, name)))
  .map((name) => `<rootDir>/test/${name.replaceAll(sep, '/')}`);

module.exports = {
  rootDir: '..',
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testMatch: files,
  moduleNameMapper: { '^[./]+/build$': '<rootDir>/src/index.ts', '^[./]+/build/(.*)$': '<rootDir>/src/$1' },
  transform: { '\\.ts$': '<rootDir>/test/helpers/esbuild-transform.js' },
  testTimeout: 30_000,
};
