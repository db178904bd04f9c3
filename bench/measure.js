const { spawnSync } = require('node:child_process');
const { mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { stripVTControlCharacters } = require('node:util');

const PEAK = `process.on('exit', () => require('fs').writeFileSync('peak.txt', String(process.resourceUsage().maxRSS)));`;

/** Jest does more for a terminal than for a pipe, such as counting tests live. util-linux's script gives it one. */
function onTerminal(command) {
  const line = [process.execPath, ...command].map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  return ['script', ['--quiet', '--return', '--command', `stty cols 120 rows 40; ${line}`, '/dev/null']];
}

/** Writes a project into the install, and returns a function that makes commands to run in it. */
function project(install, name, files) {
  const folder = join(install, 'projects', name);
  rmSync(folder, { recursive: true, force: true });
  for (const [path, content] of Object.entries({ 'package.json': '{}', 'peak.cjs': PEAK, ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return (script, args, { expect, env, nodeArgs = [], terminal = false, status: wanted = 0 }) =>
    () => {
      const command = ['--require=./peak.cjs', ...nodeArgs, join(install, 'node_modules', script), ...args];
      const options = {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: 2 ** 30,
        env: { PATH: process.env.PATH, NO_COLOR: '1', TERM: 'xterm', ...env },
      };
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(
        ...(terminal ? onTerminal(command) : [process.execPath, command]),
        options,
      );
      const seconds = (performance.now() - start) / 1000;
      // A run that did less work would look fast.
      if (status !== wanted || !stripVTControlCharacters(stdout + stderr).includes(expect))
        throw new Error(`Expected "${expect}" from ${name}:\n${stderr.slice(-2000)}${stdout.slice(-2000)}`);
      return { seconds, megabytes: Number(readFileSync(join(folder, 'peak.txt'), 'utf8')) / 1024, stdout };
    };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs each command once a round, in alternating order, after an unmeasured round that fills the caches. */
function alternate(commands, rounds, { warm = true } = {}) {
  const names = Object.keys(commands);
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  for (const name of warm ? names : []) commands[name]();
  for (let round = 0; round < rounds; round += 1) {
    for (const name of round % 2 ? names.toReversed() : names) runs[name].push(commands[name]());
  }
  return runs;
}

/** Prints each command beside the first. A ratio is the median of the ratios within each round. */
function report(title, runs, { memory = [] } = {}) {
  const [baseline] = Object.values(runs);
  console.log(`\n${title} (${baseline.length} rounds)`);
  for (const [name, samples] of Object.entries(runs)) {
    const ratios = (key) => samples.map((sample, round) => sample[key] / baseline[round][key]);
    const middle = (key) => median(samples.map((sample) => sample[key]));
    const times = ratios('seconds');
    const spread = `(${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)})`;
    const peak = memory.includes(name)
      ? `  ${middle('megabytes').toFixed(0)} MB  ${median(ratios('megabytes')).toFixed(2)}`
      : '';
    console.log(
      `  ${name.padEnd(26)} ${middle('seconds').toFixed(2).padStart(6)} s  ${median(times).toFixed(3)} ${spread}${peak}`,
    );
  }
}

module.exports = { alternate, median, project, report };
