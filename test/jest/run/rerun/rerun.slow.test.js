const { rmSync } = require('node:fs');
const { BOTH_VERSIONS, Project } = require('../../../helpers/project');
const { IN_TYPESCRIPT, projectOf, runIn } = require('../../../helpers/red-projects');
const { watching } = require('../../../helpers/watching');

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  test('runs a file whole if it failed as a whole, or its test is lost, or a run never finished it', async () => {
    const project = projectOf(version, {
      'a.test.js': `if (process.env.BREAK) throw new Error('x'); plain('a1'); plain('a2');`,
      'b.test.js': `plain(process.env.BREAK ? 'old' : 'new'); plain('b2');`,
      'c.test.js': `test('c1', () => { trace('c1'); if (process.env.KILL) process.kill(process.pid, 'SIGKILL'); });`,
    });
    const run = runIn(project);
    await run(['--report-json=r.json'], { BREAK: '1', FAIL: 'old' });
    const { events, stderr } = await run(['--rerun=r.json']);
    expect([events.sort(), stderr]).toEqual([
      ['a1', 'a2', 'b2', 'new'],
      expect.stringContaining('"old" failed and can no longer be found'),
    ]);
    await run(['c.test', '--report-json=killed.json'], { KILL: '1' });
    expect((await run(['--rerun=last'])).events).toEqual(['c1']);
    expect((await run(['--rerun=killed.json'])).events).toHaveLength(5);
  });

  test('never passes while a listed failure has not run, and keeps it on the list', async () => {
    const project = projectOf(version, {
      'a.test.js': `plain('a1', [tag('slow'), disabledIfEnv('OFF')]); plain('a2');`,
      'b.test.js': `plain('b1');`,
    });
    const run = runIn(project);
    await run(['--report-json=r.json'], { FAIL: 'a1,b1' });
    expect((await run(['--tags=!slow'], { FAIL: 'b1' })).code).toBe(1);
    for (const [args, env] of [[['--tags=!slow']], [[], { OFF: '1' }], [['b.test']]]) {
      const { code, stderr } = await run(['--rerun=last', ...args], env);
      expect([code, stderr]).toEqual([1, expect.stringMatching(/1 listed failure did not run:\n +a.test.js/)]);
    }
    expect(await run(['--rerun=last'])).toMatchObject({ code: 0, events: ['a1'] });
    rmSync(project.path('b.test.js'));
    expect(await run(['--rerun=r.json'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('b.test.js: the file is gone'),
    });
  });

  test('nor when Jest finds no file, nor after a rerun has replaced its own report', async () => {
    const run = runIn(projectOf(version, { 'a.test.js': `plain('a1'); plain('a2');` }));
    await run(['--report-json=r.json'], { FAIL: 'a1,a2' });
    expect(await run(['--rerun=last', 'none', '--passWithNoTests'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('did not run'),
    });
    expect((await run(['--rerun=r.json', '--report-json=r.json', '-t=a1'])).code).toBe(1);
    expect((await run(['--rerun=r.json'])).events).toContain('a2');
  });

  test('a rerun of reports leaves the other failures on the list, and takes flaky tests that failed a run', async () => {
    const flaky = `test('flaky', [retry(1)], () => { trace('flaky'); expect(currentTest().attempt).toBe(2); });`;
    const run = runIn(projectOf(version, { 'a.test.js': `plain('a1'); plain('a2'); ${flaky}` }));
    await run(['--report-json=r.json', '--fail-on-flaky'], { FAIL: 'a1' });
    await run([], { FAIL: 'a1,a2' });
    expect((await run(['--rerun=r.json'])).events).toEqual(['a1', 'flaky', 'flaky']);
    expect((await run(['--rerun=last'])).events).toEqual(['a2']);
  });

  test('what another host has finished does not excuse a killed shard, and a missing one gets a notice', async () => {
    const kills = `test('t', () => { trace('t'); if (process.env.KILL) process.kill(process.pid, 'SIGKILL'); });`;
    const run = runIn(projectOf(version, { 'a.test.js': kills, 'b.test.js': kills }));
    await run(['--shard=1/2', '-Dos.name=linux', '--report-json=r/linux.json'], { KILL: '1' });
    await run(['--shard=1/2', '-Dos.name=windows', '--report-json=r/windows.json']);
    expect(await run(['--rerun=r'])).toMatchObject({
      events: ['t', 't'],
      stderr: expect.stringContaining('shard 2 of 2 is missing'),
    });
  });

  test('finds an inherited method in the one class where it failed, in TypeScript under jsdom', async () => {
    const source = `import { Suite, Test } from 'jest-jupiter/decorators';
      declare const trace: (event: string) => void;
      abstract class Store {
        @Test() saves() { trace(this.constructor.name); expect(this.constructor.name).not.toBe(process.env.FAIL); }
        @Test() loads() { trace('loads'); }
      }
      @Suite() class OnDisk extends Store {}
      @Suite() class InMemory extends Store {}`;
    const project = new Project(version, { 'a.test.ts': source }, { ...IN_TYPESCRIPT, testEnvironment: 'jsdom' });
    await runIn(project)(['--report-json=r.json'], { FAIL: 'InMemory' });
    expect(await runIn(project)(['--rerun=r.json'])).toMatchObject({ code: 0, events: ['InMemory'] });
  });

  test('--repeat under -u says that it compares no snapshots', async () => {
    const { stderr } = await runIn(projectOf(version, { 'a.test.js': `plain('a');` }))(['--repeat=2', '-u']);
    expect(stderr).toContain('under -u any snapshot passes');
  });

  test('--repeat with --max-failures 1 stops at a file that fails as a whole', async () => {
    const project = projectOf(version, { 'a.test.js': `plain('a'); afterAll(() => { throw new Error('red'); });` });
    expect(await runIn(project)(['--repeat=9', '--max-failures=1'])).toMatchObject({ code: 1, events: ['a'] });
  });

  test('goes with --repeat, --max-failures and --shard', async () => {
    const project = projectOf(version, {
      'a.test.js': `plain('a1'); plain('a2'); plain('a3');`,
      'b.test.js': `plain('b1');`,
    });
    const run = runIn(project);
    await run(['--max-failures=1', '--report-json=r.json', 'a.test'], { FAIL: 'a2' });
    expect(await run(['--rerun=r.json', '--repeat=2'])).toMatchObject({ code: 0, events: ['a2', 'a3', 'a2', 'a3'] });
    await run(['--report-json=r.json'], { FAIL: 'a1,b1' });
    const shards = [await run(['--rerun=r.json', '--shard=1/2']), await run(['--rerun=r.json', '--shard=2/2'])];
    expect(shards.map(({ code, events }) => [code, ...events]).sort()).toEqual([
      [0, 'a1'],
      [0, 'b1'],
    ]);
  });

  test('in watch mode, each run has its own list, rounds and count of failures', async () => {
    const red = `const isMended = (name) => require('fs').existsSync(name);
      for (const name of ['one', 'two']) test(name, () => expect(isMended(name)).toBe(true)); plain('fine');`;
    const project = projectOf(
      version,
      { 'a.test.js': red, 'b.test.js': `plain('b');` },
      { watchPathIgnorePatterns: ['/cache/', '\\.(?:json|log|cjs)$'] },
    );
    await runIn(project)([]);
    project.write({ 'trace.log': '' });
    const variables = { JUPITER_RERUN: 'last', JUPITER_REPEAT: '2', JUPITER_MAX_FAILURES: '1' };
    const mend = async ({ running, runs, press }) => {
      for (const [count, mended] of ['one', 'two', 'none'].entries()) {
        await runs(count + 1);
        project.write({ [mended]: '' });
        await press('\r');
      }
      await runs(4);
      return running.stderr.match(/^Tests: .*/gm).map((line) => line.match(/\d+ (?:failed|passed)/g));
    };
    const totals = await watching(project, ['--watchAll', '--runInBand'], mend, variables);
    expect(totals).toEqual([['1 failed'], ['1 failed', '1 passed'], ['1 passed'], null]);
    expect(project.read('trace.log')).toBe('');
  });
});
