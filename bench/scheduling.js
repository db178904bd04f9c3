const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { FileQueue } = require('../build/jest/run/dispatch/file-queue');
const { alternate, project, report } = require('./measure');
const { config, filesIn, JEST, PRESET, times } = require('./suites');

const ROUNDS = 3;
const OURS = `const { resourceLock, test } = require('jest-jupiter');\n`;
const wait = (ms) => `() => new Promise((resolve) => setTimeout(resolve, ${ms}))`;
/** On a cold cache, Jest starts the largest files first. */
const PADDING = `// ${'-'.repeat(2000)}\n`;

/** 16 files of 2.5 s, of which the first four are rivals. */
const rivals =
  (lock, { padded = 'rivals', before = OURS, after = '' } = {}) =>
  (n) =>
    before +
    (n < 4 === (padded === 'rivals') ? PADDING : '') +
    (n < 4 ? after : '') +
    `test('t', ${n < 4 ? lock : ''} ${wait(2500)});`;

const brief = (lock) => () => `${OURS} test('long', ${wait(1990)}); test('brief', [${lock}], ${wait(10)});`;

function lockedFiles(install) {
  const LOCK = `[resourceLock('db')],`;
  const command = project(install, 'scheduling', {
    ...filesIn('free', 16, rivals('')),
    ...filesIn('largest', 16, rivals(LOCK)),
    ...filesIn('smallest', 16, rivals(LOCK, { padded: 'others' })),
    ...filesIn('helper', 16, rivals('[database],', { after: `const { database } = require('./marks');` })),
    'helper/marks.js': `${OURS}exports.database = resourceLock('db');`,
    ...filesIn(
      'playwright',
      16,
      rivals(`{ lock: 'db' },`, { before: `const { test } = require('@playwright/test');` }),
    ),
    'playwright.config.js': `module.exports = { testDir: 'playwright' };`,
    ...filesIn('unlocked', 8, brief('')),
    ...filesIn('brief', 8, brief(`resourceLock('db')`)),
  });
  const jest = (folder, isCold) => {
    const cache = join(install, 'projects', 'scheduling', `cache-${folder}`);
    const args = [...config(folder, PRESET), '--maxWorkers=4', `--cacheDirectory=${cache}`];
    const run = command(JEST, args, { expect: '16 passed, 16 total', terminal: true });
    return () => (isCold && rmSync(cache, { recursive: true, force: true }), run());
  };
  const playwright = command('@playwright/test/cli.js', ['test', '--workers=4'], {
    expect: '16 passed',
    terminal: true,
  });
  // The cold rounds fill the caches for the warm ones.
  for (const isCold of [true, false]) {
    const cache = isCold ? 'cold cache' : 'warm cache';
    const commands = {
      'no lock': jest('free', isCold),
      'the largest share a lock': jest('largest', isCold),
      'the smallest do': jest('smallest', isCold),
      'from a helper': jest('helper', isCold),
      ...(!isCold && { 'Playwright Test': playwright }),
    };
    report(`16 files of 2.5 s in four workers, ${cache}`, alternate(commands, ROUNDS, { warm: false }));
    const briefly = { 'no lock': jest('unlocked', isCold), 'a lock for 10 ms each': jest('brief', isCold) };
    report(`8 files of 2 s in four workers, ${cache}`, alternate(briefly, ROUNDS, { warm: false }));
  }
}

/** Times the choices alone, for files of which half have two locks. */
function choosing() {
  const lock = (n) => ({ name: String(n % 50), mode: 'readWrite', share: 1 });
  const jobs = times(5000, (n) => ({
    duration: 5000 - n,
    locks: n % 2 ? [] : [lock(n / 2), lock(n / 2 + 1 + Math.floor(n / 102))],
  }));
  const start = performance.now();
  const [queue, running] = [new FileQueue(jobs), []];
  for (let job = queue.take(); job; job = queue.take()) if (running.push(job) === 64) queue.finish(running.shift());
  console.log(
    `\nChoosing among 5,000 files, with 50 locks and 64 workers: ${((performance.now() - start) / 1000).toFixed(2)} s`,
  );
}

function scheduling(install) {
  choosing();
  lockedFiles(install);
}

module.exports = { scheduling };
