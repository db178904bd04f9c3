// Usage: npm run bench [-- scenario ...]
const { cpus } = require('node:os');
const { install, pack } = require('../test/helpers/install');
const { POSTGRES_PACKAGES } = require('../test/helpers/postgres-example');
const scenarios = require('./scenarios');

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(scenarios);
const unknown = names.find((name) => !Object.hasOwn(scenarios, name));
if (unknown) throw new Error(`There is no scenario "${unknown}". Choose from ${Object.keys(scenarios).join(', ')}.`);

pack();
const folder = install('bench', {
  '@playwright/test': '1',
  '@swc/core': '1',
  '@swc/jest': '0.2',
  jest: '30',
  'jest-environment-jsdom': '30',
  'jest-runner-groups': '2',
  'node-pg-migrate': POSTGRES_PACKAGES['node-pg-migrate'],
  pg: POSTGRES_PACKAGES.pg,
  vitest: '4',
});
const version = (name) => require(`${folder}/node_modules/${name}/package.json`).version;
console.log(
  `Node ${process.versions.node}, Jest ${version('jest')}, Vitest ${version('vitest')}, ${cpus().length} × ${cpus()[0].model}`,
);
(async () => {
  for (const name of names) await scenarios[name](folder);
})();
