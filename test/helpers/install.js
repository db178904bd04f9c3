const { execSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const CHECKOUT = join(__dirname, '../..');
const digest = (content) => createHash('sha256').update(content).digest('hex').slice(0, 10);

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code !== 'ESRCH';
  }
}

/** Takes the first folder that no other run has. Its claims are numbered, so that only one run can follow a dead one. */
function claimFolder(slot = 1) {
  const folder = join(realpathSync(tmpdir()), `jupiter-installs-${digest(CHECKOUT)}-${slot}`);
  const claims = join(folder, 'claims');
  mkdirSync(claims, { recursive: true });
  const last = readdirSync(claims).length;
  try {
    if (last > 0 && isRunning(Number(readFileSync(join(claims, String(last)), 'utf8')))) return claimFolder(slot + 1);
    writeFileSync(join(claims, String(last + 1)), String(process.pid), { flag: 'wx' });
    return folder;
  } catch (error) {
    if (error.code === 'EEXIST') return claimFolder(slot + 1);
    throw error;
  }
}

/**
 * Outside the checkout, so that nothing resolves through its node_modules. Kept between runs, to save installing.
 * The global set-up claims it, and the workers inherit it.
 */
const HOME = (process.env.TEST_INSTALLS ??= claimFolder());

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
