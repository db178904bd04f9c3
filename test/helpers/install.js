const { execSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const CHECKOUT = join(__dirname, '../..');
const digest = (content) => createHash('sha256').update(content).digest('hex').slice(0, 10);

/** Outside the checkout, so that nothing resolves through its node_modules. Kept between runs, to save installing. */
const HOME = join(realpathSync(tmpdir()), `jupiter-installs-${digest(CHECKOUT)}`);

function shell(command, cwd) {
  return execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Packs the built package. The tarball is named after its content, so that npm never reuses an old one. */
function pack() {
  const folder = join(HOME, 'packed');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  shell(`npm pack --ignore-scripts --pack-destination "${folder}"`, CHECKOUT);
  const packed = join(folder, readdirSync(folder)[0]);
  const tarball = join(folder, `${digest(readFileSync(packed))}.tgz`);
  renameSync(packed, tarball);
  return tarball;
}

function tarballPath() {
  return join(HOME, 'packed', readdirSync(join(HOME, 'packed'))[0]);
}

/** Makes a project with the packed package and `dependencies` installed, and returns its folder. */
function install(name, dependencies, command = 'npm install --no-package-lock --prefer-offline --no-audit --no-fund') {
  const folder = join(HOME, name);
  rmSync(join(folder, 'projects'), { recursive: true, force: true });
  mkdirSync(join(folder, 'projects'), { recursive: true });
  const devDependencies = { 'jest-jupiter': `file:${tarballPath()}`, ...dependencies };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, devDependencies }));
  shell(command, folder);
  return folder;
}

/** Jest's packages ask for each other by range, so an earlier release needs each of these named. */
function exactJest(version) {
  const parts = ['cli', 'config', 'circus', 'resolve', 'runner', 'runtime', 'snapshot'].map((name) => `jest-${name}`);
  return Object.fromEntries(['jest', '@jest/core', ...parts].map((name) => [name, version]));
}

module.exports = { CHECKOUT, exactJest, HOME, install, pack, shell, tarballPath };
