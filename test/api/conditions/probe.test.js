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
