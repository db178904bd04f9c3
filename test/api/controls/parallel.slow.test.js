const { BOTH_VERSIONS, failures, Project, until } = require('../../helpers/project');
const { count, eventsOf, eventually, isAlive, meeting, PRELUDE, whenTraced } = require('../../helpers/sharing');
const { watching } = require('../../helpers/watching');

const SETTINGS = { settings: { json: 'report.json' } };
const file = (source, workers = 2) => `${PRELUDE} annotate(parallel()); ${meeting(workers)} ${source}`;
const split = (version, source, config = SETTINGS, more = {}) =>
  new Project(version, { 'a.test.js': file(source), ...more }, config);
const statuses = ({ list }) => list.map(({ title, status }) => `${title} ${status}`);
const workersIn = (project) =>
  JSON.parse(project.read('report.json')).files.map(({ parts }) => parts.filter(({ tests }) => tests > 0).length);

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  describe.each([[[]], [['--workerThreads']]])('given %j', (flags) => {
    test('a worker that exits once is restarted, as for any file, and each test has one result', async () => {
      const source = `test('a', () => expect(1).toMatchSnapshot()); test('c', () => trace('c'));
        test('exits', () => { if (!traced('exit')) { trace('exit'); process.exit(1); } });`;
      const result = await split(version, source).jest(['--workers', ...flags]);
      expect([result.code, statuses(result), result.json.snapshot.added]).toEqual([
        0,
        ['a passed', 'c passed', 'exits passed'],
        1,
      ]);
    });

    test('a worker that always exits fails its own tests alone', async () => {
      const result = await split(
        version,
        `test('a', () => sleep(4000), 30_000); test('exits', () => process.exit(1));`,
      ).jest(['--workers', ...flags]);
      expect([result.code, statuses(result)]).toEqual([1, ['a passed', 'exits failed']]);
    });

    test('--bail stops after the whole file, and closes a run fixture', async () => {
      const fixtures = `${PRELUDE} exports.db = fixture({ name: 'db', scope: 'run', setup: ({ onClose }) => onClose(() => trace('closed')) });`;
      const source = `test('t', [rangeSource(0, 6), inject(require('./fixtures').db)], (n) => expect(n).not.toBe(1));`;
      const project = split(version, source, SETTINGS, { 'fixtures.js': fixtures });
      const { code, stderr, events } = await project.jest(['--workers', '--bail', ...flags]);
      expect([code, count(events, 'closed'), stderr]).toEqual([
        1,
        1,
        expect.stringContaining('1 failed, 5 passed, 6 total'),
      ]);
    });
  });

  test('a worker that is restarted after the snapshots were saved runs its tests again', async () => {
    const env = `const fs = require('node:fs'); module.exports = class extends require('jest-environment-node').TestEnvironment {
      teardown() { if (fs.existsSync('__snapshots__') && !fs.existsSync('exited')) { fs.writeFileSync('exited', ''); process.exit(1); } return super.teardown(); } };`;
    const source = `test('a', () => expect(1).toMatchSnapshot());\ntest('b', () => expect(2).toMatchInlineSnapshot());`;
    const project = split(version, source, { testEnvironment: './env.js' }, { 'env.js': env });
    const result = await project.jest(['--workers']);
    expect([result.code, statuses(result), project.read('exited')]).toEqual([0, ['a passed', 'b passed'], '']);
    expect(project.read('a.test.js')).toContain('toMatchInlineSnapshot(`2`)');
  });

  test('a snapshot at the top level counts once, and --detectLeaks finds no leak', async () => {
    const source = `\nexpect(0).toMatchInlineSnapshot(); test.each([1, 2])('t%i', () => {});`;
    const result = await split(version, source).jest(['--workers', '--detectLeaks']);
    expect([failures(result), result.json.snapshot.added]).toEqual([[], 1]);
  });

  test.each([
    [
      'the title of a lost test',
      `test('a', () => sleep(500)); test(process.env.API_TOKEN, () => process.kill(process.pid, 'SIGKILL'));`,
      2,
    ],
    [
      "another worker's error",
      `if (traced('loaded')) { trace('gone'); throw new Error(process.env.API_TOKEN); } trace('loaded');
      test('a', async () => { await after('gone'); await sleep(300); }, 60_000); test('b', () => {});`,
      1,
    ],
  ])('a secret that only the sandbox knows is hidden in %s', async (_, tests, workers) => {
    const source = `${PRELUDE} process.env.API_TOKEN = ['s3cr3t', 'value99'].join(''); annotate(parallel()); ${meeting(workers)} ${tests}`;
    const project = new Project(version, { 'a.test.js': source }, workers > 1 ? SETTINGS : {});
    const { stderr } = await project.jest(['--workers']);
    const ours = project.read('report.json') ?? stderr;
    expect(ours).toMatch(/has no result|failed there/);
    expect(ours).not.toContain('s3cr3tvalue99');
  });

  test("another object's parallel() keeps a lone file in band", async () => {
    const source = `${PRELUDE} const queue = { run: 1, parallel: () => {} }; test('uses parallel()', () => { queue.parallel(); trace(process.pid); });`;
    const project = new Project(version, { 'a.test.js': source });
    const { child } = await project.start('jest/bin/jest.js', ['--maxWorkers=2']).finished;
    expect(eventsOf(project)).toEqual([String(child.pid)]);
  });

  test('a failure in another worker comes with a hint', async () => {
    const source = `let isSet = false; test('sets', () => void (isSet = true)); test('reads', () => expect(isSet).toBe(true));`;
    const { stderr } = await split(version, source).jest(['--workers']);
    expect(stderr).toContain('a.test.js: it ran in 2 workers. If it passes with --runInBand');
  });

  test('Ctrl-C ends every worker, writes no snapshot, and leaves a report that says so', async () => {
    const project = split(
      version,
      `test.each([1, 2])('t%i', async (n) => { expect(n).toMatchSnapshot(); trace('pid ' + process.pid); trace('in ' + n); await after('never'); }, 60_000);`,
    );
    const running = project.start('jest/bin/jest.js', ['--maxWorkers=2'], {}, undefined, { detached: true });
    await Promise.all([whenTraced(project, 'in 1'), whenTraced(project, 'in 2')]);
    process.kill(-running.child.pid, 'SIGINT');
    await running.finished;
    const pids = eventsOf(project).flatMap((event) => /^pid (\d+)/.exec(event)?.[1] ?? []);
    await eventually(() => !pids.map(Number).some(isAlive));
    expect([JSON.parse(project.read('report.json')).complete, project.read('__snapshots__/a.test.js.snap')]).toEqual([
      false,
      undefined,
    ]);
  });

  test('an interrupted rerun of watch mode ends, and the next has every test', async () => {
    const source = `test.each([1, 2, 3])('t%i', async (n) => { trace('in ' + n); await after('go on'); }, 60_000);`;
    const project = split(version, source, {});
    await watching(project, ['--watchAll', '--maxWorkers=2'], async ({ running }) => {
      await whenTraced(project, 'in 2');
      running.child.stdin.write('\r');
      await until(running, (output) => output.includes('Test run was interrupted'));
      project.write({ 'trace.log': 'go on\n', 'a.test.js': file(`${source} // changed`) });
      await until(running, (output) => output.includes('3 passed, 3 total'));
      expect(running.stderr).not.toContain('FAIL');
    });
  });

  test('slow cases amid quick ones are given back, and so do not all stay in one worker', async () => {
    const source = `test('t', [rangeSource(0, 3000)], async (n) => { if (n >= 1000 && n < 1006) { trace('slow ' + process.pid); await sleep(1500); } });`;
    const { json, events } = await split(version, source).jest(['--workers']);
    expect([json.numPassedTests, new Set(events.filter((event) => event.startsWith('slow'))).size]).toEqual([3000, 2]);
  });

  test('cases that have moved keep their snapshots, and -u renumbers them', async () => {
    const source = `test('t', [methodSource(() => [...process.env.ROWS])], (row) => expect(row).toMatchSnapshot());`;
    const project = split(version, source);
    await project.jest(['--workers'], { ROWS: 'abc' });
    const moved = await project.jest(['--workers'], { ROWS: 'zabc' });
    expect(moved.json.snapshot).toMatchObject({ added: 1, matched: 3, unchecked: 0 });
    await project.jest(['--workers', '-u'], { ROWS: 'cba' });
    expect(project.read('__snapshots__/a.test.js.snap').match(/\[\d\] \w/g)).toEqual(['[1] c', '[2] b', '[3] a']);
  });

  test('two inline snapshots at one call fail the file, as in one worker, and leave it as it was', async () => {
    const source = `\ntest.each([1, 2])('t%i', (n) => expect(n).toMatchInlineSnapshot());`;
    const project = split(version, source);
    const result = await project.jest(['--workers']);
    expect([failures(result), project.read('a.test.js')]).toEqual([
      [expect.stringContaining('Multiple inline snapshots')],
      file(source),
    ]);
  });

  test("what a test's leftover work throws between two tests is not lost", async () => {
    const source = `test.each([1, 2, 3, 4])('t%i', (n) => { if (n === 1) setImmediate(() => { throw new Error('left over'); }); else return sleep(50); });`;
    const { code, stderr } = await split(version, source).jest(['--workers']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('left over')]);
  });

  test('the file of each project is split by itself', async () => {
    const projects = ['p', 'q'].map((NAME) => ({
      preset: 'jest-jupiter',
      displayName: NAME,
      transform: {},
      globals: { NAME },
    }));
    const source = `${PRELUDE} ${meeting(2).replaceAll('met file', "' + NAME + '")} test('t', [parallel(), valueSource(1, 2)], (n) => trace(NAME + n));`;
    const result = await new Project(version, {
      'a.test.js': source,
      'jest.config.json': JSON.stringify({ projects }),
    }).jest(['--workers', '--maxWorkers=4']);
    expect([failures(result), result.events.sort()]).toEqual([[], ['p', 'p', 'p1', 'p2', 'q', 'q', 'q1', 'q2']]);
  });

  test('a class is split, with its hooks in each worker', async () => {
    const source = `import { parallel } from 'jest-jupiter'; import { BeforeAll, Suite, Test } from 'jest-jupiter/decorators';
      @Suite([parallel()]) class Cart {
        @BeforeAll() static async open() { await require('./meet').meet(); }
        @Test() adds() {}
        @Test() removes() {}
      }`;
    const meet = `${PRELUDE} exports.meet = async () => { trace('met'); while (readFileSync(log, 'utf8') !== 'met\\nmet\\n') await sleep(10); };`;
    const transform = {
      '\\.ts$': ['ts-jest', { diagnostics: false, tsconfig: { target: 'es2022', isolatedModules: true } }],
    };
    const project = new Project(
      version,
      { 'a.test.ts': source, 'meet.js': meet },
      { ...SETTINGS, transform, testTimeout: 60_000 },
    );
    expect([statuses(await project.jest(['--workers'])), workersIn(project)]).toEqual([
      ['adds passed', 'removes passed'],
      [2],
    ]);
  });

  test('a parallel() that no text shows is remembered for the next run', async () => {
    const source = `${PRELUDE} annotate(require('jest-jupiter')['para' + 'llel']()); ${meeting('process.env.MEET')} test.each([1, 2])('t%i', () => {});`;
    const project = new Project(version, { 'a.test.js': source }, { ...SETTINGS, cacheDirectory: '<rootDir>/cache' });
    const seen = [];
    for (const MEET of ['1', '2']) {
      project.write({ 'trace.log': '' });
      await project.start('jest/bin/jest.js', ['--maxWorkers=2'], { MEET }).finished;
      seen.push(...workersIn(project));
    }
    expect(seen).toEqual([1, 2]);
  });

  test.each([
    ['a runner of its own', `require('jest-jupiter/config').withJupiter({ runner: './runner.js' })`],
    ['an environment alone', `{ testEnvironment: 'jest-jupiter/environment' }`],
  ])('with %s, the file runs whole in one worker', async (_, config) => {
    const files = {
      'a.test.js': file(`test('t', [rangeSource(0, 4)], async () => { trace(process.pid); await sleep(400); });`, 1),
      'b.test.js': `test('plain', () => {});`,
      'runner.js': `module.exports = class extends require('jest-runner').default {};`,
      'jest.config.js': `module.exports = ${config};`,
    };
    const { json, events } = await new Project(version, files).jest(['--workers']);
    expect([json.numPassedTests, events.length, new Set(events).size]).toEqual([5, 5, 2]);
  });
});

test('a block that Jest retries as a whole stays in one worker', async () => {
  const source = `test('other', () => {}); describe('whole', () => { jest.retryTimes(1, { entireDescribe: true }); let tries = 0;
    test('a', async () => { tries += 1; await sleep(200); }); test('b', () => expect(tries).toBe(2)); });`;
  expect(statuses(await split('30', source).jest(['--workers']))).toEqual(['other passed', 'a passed', 'b passed']);
});
