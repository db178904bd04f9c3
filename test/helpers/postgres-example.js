const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUT } = require('./install');

const FOLDER = join(CHECKOUT, 'examples/postgres');
const read = (name) => readFileSync(join(FOLDER, name), 'utf8');

/** The example's source files, by name. */
const POSTGRES_FILES = Object.fromEntries(
  readdirSync(FOLDER)
    .filter((name) => name.endsWith('.js'))
    .map((name) => [name, read(name)]),
);

/** The packages that it needs, apart from ours. */
const POSTGRES_PACKAGES = Object.fromEntries(
  Object.entries(JSON.parse(read('package.json')).devDependencies).filter(([name]) => name !== 'jest-jupiter'),
);

module.exports = { POSTGRES_FILES, POSTGRES_PACKAGES };
