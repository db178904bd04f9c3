const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUT } = require('./install');

const FOLDER = join(CHECKOUT, 'examples/postgres');
const read = (name) => readFileSync(join(FOLDER, name), 'utf8');

const namesIn = (folder) =>
  readdirSync(join(FOLDER, folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? namesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );

/** The example's files, by path. */
const POSTGRES_FILES = Object.fromEntries(
  ['jest.config.js', 'tsconfig.json', ...['migrations', 'src', 'test'].flatMap(namesIn)].map((name) => [
    name,
    read(name),
  ]),
);

const { dependencies, devDependencies } = JSON.parse(read('package.json'));

/** The packages that it needs, apart from ours. */
const POSTGRES_PACKAGES = { ...dependencies, ...devDependencies };
delete POSTGRES_PACKAGES['jest-jupiter'];

module.exports = { POSTGRES_FILES, POSTGRES_PACKAGES };
