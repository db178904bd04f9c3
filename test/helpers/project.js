const { execFileSync, spawn } = require('node:child_process');
const { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { HOME } = require('./install');

const BOTH_VERSIONS = ['29', '30'];
/** The majors of Jest to try. `npm test` has time for only one, and `npm run test:compat` makes up the rest. */
const VERSIONS = globalThis.jestMajors ?? BOTH_VERSIONS;

/** Imports the whole API on one line, so that the lines of a suite count from 1 as written. */
const IMPORTS = `const { ${Object.keys(require('../../build')).join(', ')} } = require('jest-jupiter');`;

/** Source for a `testSequencer` that starts files in the order of their paths. */
const PATH_SEQUENCER = `module.exports = class { sort(tests) { return tests.toSorted((a, b) => a.path.localeCompare(b.path)); } cacheResults() {} };`;

const TRACE = `const { appendFileSync } = require('node:fs');
globalThis.trace = (event) => void appendFileSync(require('node:path').join(__dirname, 'trace.log'), event + '\\n');`;

/** A small project that uses one of the installs of the packed package. */
class Project {
  constructor(install, files, config = {}) {
    this.modules = join(HOME, install, 'node_modules');
    this.folder = mkdtempSync(join(HOME, install, 'projects', 'p-'));
    const base = { preset: 'jest-jupiter', transform: {}, setupFiles: ['<rootDir>/trace.cjs'], watchman: false };
    const { settings, ...jest } = config;
    const all = { ...base, ...(settings && { testEnvironmentOptions: { jupiter: settings } }), ...jest };
    const own = typeof files === 'string' ? { 'a.test.js': IMPORTS + files } : files;
    const hasConfig = Object.keys(own).some((name) => name.startsWith('jest.config.'));
    this.write({
      'package.json': '{}',
      'trace.cjs': TRACE,
      ...(!hasConfig && { 'jest.config.json': JSON.stringify(all) }),
      ...own,
    });
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name) {
    return existsSync(this.path(name)) ? readFileSync(this.path(name), 'utf8') : undefined;
  }

  /** Makes the folder a git repository, with all of its files committed. */
  commit() {
    for (const words of ['init -q', 'add .', '-c user.name=a -c user.email=a@example.com commit -qm a'])
      execFileSync('git', words.split(' '), { cwd: this.folder });
  }

  start(script, args, env = {}, node = process.execPath, options = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => /^(?:PATH|HOME|TE?MP.*|SYSTEMROOT)$/i.test(name));
    const child = spawn(node, [join(this.modules, script), ...args], {
      cwd: this.folder,
      env: { ...Object.fromEntries(inherited), ...env },
      ...options,
    });
    const run = { child, stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (run[name] += text));
    run.finished = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve(Object.assign(run, { code, signal }))),
    );
    return run;
  }

  /** Runs our command. */
  command(args, env) {
    return this.start('jest-jupiter/build/entries/bin.js', args, env).finished;
  }

  /** Runs Jest itself, or our command with `viaCommand`, and reads its results. */
  async jest(args = [], env = {}, { viaCommand, node } = {}) {
    for (const name of ['results.json', 'trace.log']) rmSync(this.path(name), { force: true });
    const script = viaCommand ? 'jest-jupiter/build/entries/bin.js' : 'jest/bin/jest.js';
    const count = args.some((word) => word.startsWith('--maxWorkers')) ? [] : ['--maxWorkers=2'];
    // Without the cache, Jest does not decide that these quick files are best run in band.
    const workers = args.includes('--workers') ? [...count, '--no-cache'] : ['--runInBand'];
    const all = ['--json', '--outputFile=results.json', ...workers, ...args.filter((word) => word !== '--workers')];
    const run = await this.start(script, all, env, node).finished;
    const json = JSON.parse(this.read('results.json') ?? '{"testResults":[]}');
    const files = json.testResults.sort((a, b) => a.name.localeCompare(b.name));
    const list = files.flatMap((file) => file.assertionResults);
    const byName = (read) => Object.fromEntries(list.map((test) => [test.fullName, read(test)]));
    return {
      ...run,
      json,
      files,
      list,
      tests: byName((test) => test),
      outcomes: byName((test) => test.jupiter?.outcome ?? test.status),
      reasons: byName((test) => test.jupiter?.reason),
      errors: byName((test) => test.failureMessages.join('\n')),
      events: this.read('trace.log')?.trimEnd().split('\n') ?? [],
    };
  }
}

/** Runs one suite, or a set of files, once. */
function run(install, files, { args, env, ...config } = {}) {
  return new Project(install, files, config).jest(args, env);
}

/** The names of the tests that failed, and of the files that did, each with its message. */
function failures({ list, files, stderr }) {
  if (files.length === 0) return [stderr];
  return [
    ...list.filter(({ status }) => status === 'failed').map((test) => `${test.fullName}: ${test.failureMessages}`),
    ...files.filter(({ message }) => message.includes('failed to run')).map(({ message }) => message),
  ];
}

/** Resolves once `holds` is true of a running process's output. */
async function until(running, holds) {
  for (let waited = 0; !holds(running.stdout + running.stderr); waited += 50) {
    if (waited > 60_000) throw new Error(`Gave up waiting. The output was:\n${running.stdout}${running.stderr}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

module.exports = { BOTH_VERSIONS, failures, IMPORTS, PATH_SEQUENCER, Project, run, until, VERSIONS };
