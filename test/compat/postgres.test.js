const { existsSync } = require('node:fs');
const { install } = require('../helpers/install');
const { POSTGRES_FILES, POSTGRES_PACKAGES } = require('../helpers/postgres-example');
const { failures, Project, until } = require('../helpers/project');
const { count, eventsOf, eventually, isAlive, MODES, whenTraced } = require('../helpers/sharing');

const STARTER = 'test/support/installed-server.ts';
const APP = 'test/app/fixtures.ts';
const TRACE = `const trace = (event: string) => require('node:fs').appendFileSync('trace.log', event + '\\n');`;

/** The example, with a trace of each boot of the app and of each server's process and folder. */
const example = (name, files) =>
  new Project(name, {
    ...POSTGRES_FILES,
    [STARTER]: POSTGRES_FILES[STARTER].replace(
      /^ {2}return \{\s*url/m,
      `${TRACE} trace('server ' + parseInt(require('node:fs').readFileSync(folder + '/data/postmaster.pid', 'utf8')) + ' ' + folder); $&`,
    ),
    [APP]: POSTGRES_FILES[APP].replace('return running', `${TRACE} trace('boot'); $&`),
    ...files,
  });

const withPool = (source) => `import { pool } from '../../src/pool'; ${TRACE} ${source}`;

const traced = (project, word) =>
  eventsOf(project)
    .filter((event) => event.startsWith(`${word} `))
    .map((event) => event.split(' ').slice(1));

const leftOfServers = (project) =>
  traced(project, 'server').map(([pid, folder]) => ({ process: isAlive(Number(pid)), folder: existsSync(folder) }));

const ONE_SERVER_GONE = [{ process: false, folder: false }];

describe.each(['29.7', '30'])('the PostgreSQL example, on Jest %s,', (jest) => {
  const name = `postgres-${jest}`;
  beforeAll(() => void install(name, { ...POSTGRES_PACKAGES, jest }));

  test.each(Object.entries(MODES))('passes %s with one server and two boots, and leaves nothing', async (_, args) => {
    const project = example(name);
    const result = await project.jest(args);
    expect([failures(result), result.code, result.json.numPassedTests]).toEqual([[], 0, 11]);
    expect(result.stderr).not.toMatch(/failed to exit gracefully|warn/i);
    expect([leftOfServers(project), count(result.events, 'boot')]).toEqual([ONE_SERVER_GONE, 2]);
  });

  test("compiles, and covers the app's code", async () => {
    const project = example(name);
    expect(await project.start('typescript/bin/tsc', ['--noEmit']).finished).toMatchObject({ code: 0, stdout: '' });
    await project.jest(['--workers', '--coverage', '--coverageReporters=json-summary']);
    const coverage = JSON.parse(project.read('coverage/coverage-summary.json'));
    expect(coverage[project.path('src/orders.controller.ts')].lines.pct).toBe(100);
    expect(coverage.total.lines.pct).toBeGreaterThan(90);
  });

  test('gives each of two workers one database', async () => {
    const file = withPool(`test('t', async () => {
      trace('database ' + process.env.JEST_WORKER_ID + ' ' + (await pool.query('SELECT current_database() AS name')).rows[0].name);
      const log = () => require('node:fs').readFileSync('trace.log', 'utf8');
      while (!log().includes('database 1') || !log().includes('database 2')) await new Promise((resolve) => setTimeout(resolve, 10));
    }, 60000);`);
    const project = example(name, Object.fromEntries([1, 2, 3, 4].map((n) => [`test/app/more-${n}.test.ts`, file])));
    expect(failures(await project.jest(['--workers', 'more-']))).toEqual([]);
    const pairs = traced(project, 'database');
    const distinct = (values) => new Set(values).size;
    expect([pairs.length, distinct(pairs.map(String)), distinct(pairs.map(([, database]) => database))]).toEqual([
      4, 2, 2,
    ]);
  });

  test('never starts the server under a filter that selects no database test', async () => {
    const { json, events } = await example(name).jest(['--workers'], { JUPITER_TAGS: '!db' });
    expect([json.success, json.numPassedTests, events]).toEqual([true, 2, []]);
  });

  test('skips, and says how to get a server, where none is installed', async () => {
    const none = { [STARTER]: 'export const findPostgres = () => undefined;' };
    const { code, json, stderr } = await example(name, none).jest(['--workers']);
    expect([code, json.numPassedTests, json.numPendingTests]).toEqual([0, 2, 4]);
    expect(stderr).toContain('Skipped 4 tests:\n  needs PostgreSQL: run "apt install postgresql"');
  });

  test('exits with 1 under --bail, and leaves nothing', async () => {
    const project = example(name, { 'test/app/bad.test.ts': withPool(`test('t', () => pool.query('nonsense'));`) });
    expect((await project.jest(['--workers', '--bail'])).code).toBe(1);
    expect(leftOfServers(project)).toEqual(ONE_SERVER_GONE);
  });

  test.each([
    ['Ctrl-C', (pid) => process.kill(-pid, 'SIGINT')],
    ['SIGTERM', (pid) => process.kill(pid, 'SIGTERM')],
  ])('leaves nothing after %s', async (_, interrupt) => {
    const slow = withPool(
      `test('t', () => { trace('pid ' + process.pid); trace('waiting'); return new Promise(() => {}); }, 90000);`,
    );
    const project = example(name, { 'test/app/slow.test.ts': slow });
    const run = project.start('jest/bin/jest.js', ['--maxWorkers=2', '--no-cache'], {}, undefined, { detached: true });
    await whenTraced(project, 'waiting');
    interrupt(run.child.pid);
    expect((await run.finished).code).not.toBe(0);
    expect(leftOfServers(project)).toEqual(ONE_SERVER_GONE);
    await eventually(() => !isAlive(Number(traced(project, 'pid')[0][0])));
  });

  test('keeps its server through a rerun of watch mode on a real terminal, and stops it on q', async () => {
    const project = example(name);
    const line = `'${process.execPath}' '${project.modules}/jest/bin/jest.js' --watchAll order-store`;
    const child = require('node:child_process').spawn('script', ['-qec', line, '/dev/null'], {
      cwd: project.folder,
      env: { PATH: process.env.PATH },
    });
    const running = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (running.stdout += text));
    for (const [runs, key] of ['\r', 'q'].entries()) {
      await until(running, (output) => output.split('Watch Usage').length > runs + 1);
      child.stdin.write(key);
    }
    await require('node:events').once(child, 'close');
    expect([running.stdout.match(/4 passed/g).length >= 2, leftOfServers(project)]).toEqual([true, ONE_SERVER_GONE]);
  });
});
