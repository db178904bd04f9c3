const { once } = require('node:events');
const { createServer } = require('node:net');
const { IMPORTS, Project, run, until, VERSIONS } = require('../../helpers/project');

describe.each(VERSIONS)('probes on Jest %s', (version) => {
  let server, connections, files;

  beforeEach(async () => {
    connections = 0;
    server = createServer((socket) => ((connections += 1), socket.destroy())).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const suite = `${IMPORTS} test('a', [enabledIfReachable('127.0.0.1:${server.address().port}')], () => {});`;
    files = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`${n}.test.js`, suite]));
  });

  afterEach(() => server.close());

  test('are made once for all the files of a process', async () => {
    expect([(await run(version, files)).json.numPassedTests, connections]).toEqual([6, 1]);
  });

  test('are made at most once in each worker', async () => {
    await run(version, files, { args: ['--workers'] });
    expect(connections).toBeLessThanOrEqual(2);
  });

  test('are made again in each run of watch mode, through our command', async () => {
    const project = new Project(version, { '1.test.js': files['1.test.js'] });
    const watching = project.start('jest-jupiter/build/entries/bin.js', ['--watchAll', '--runInBand']);
    try {
      await until(watching, (output) => output.includes('1 passed') && output.includes('Ran all'));
      await once(server.close(), 'close');
      project.write({ '1.test.js': `${files['1.test.js']}\n` });
      await until(watching, (output) => output.includes('is not reachable'));
    } finally {
      watching.child.kill();
    }
    await watching.finished;
    expect(watching.stderr).toContain('Skipped 1 test:');
  });
});

describe.each(VERSIONS)('a command, a package, a file and the user on Jest %s', (version) => {
  const suite = `${IMPORTS} jest.useFakeTimers(); jest.mock('node:child_process');
    const checks = enabledIfCommand('node', { args: ['check.js'] });
    test('command', [checks], () => {});
    test('any', [anyOf(enabledIfFile('./absent'), checks)], () => {});
    test('package', [enabledIfInstalled('jest@<20')], () => {});
    test('root', [disabledAsRoot()], () => {});`;
  const files = {
    'check.js': `require('./trace.cjs'); trace('ran'); console.log('the output'); console.error('the output');`,
    ...Object.fromEntries([1, 2, 3].map((n) => [`${n}.test.js`, suite])),
  };

  test('are asked once for all files, and the output of the command is not printed', async () => {
    const { events, outcomes, stdout, stderr } = await run(version, files, {
      env: { JUPITER_PROPERTIES: '{"user.root": true}' },
    });
    expect(outcomes).toEqual({ command: 'passed', any: 'passed', package: 'disabled', root: 'disabled' });
    expect(events).toEqual(['ran']);
    expect(stdout + stderr).not.toContain('the output');
  });

  test('a command is run again for a file with other variables', async () => {
    const suite = (name) => `${IMPORTS} process.env.CODE = '${name}';
      test('${name}', [enabledIfCommand('node', { args: ['-e', 'process.exit(+process.env.CODE)'] })], () => {});`;
    const { outcomes } = await run(version, { 'a.test.js': suite(0), 'b.test.js': suite(1) });
    expect(outcomes).toEqual({ 0: 'passed', 1: 'disabled' });
  });

  test('are answered in a plan', async () => {
    const { stdout } = await new Project(version, files).command(['plan', '-Duser.root=true', '1.test']);
    expect(stdout).toMatch(new RegExp(`needs jest <20; this is ${version}[^]*disabled for root`));
  });
});
