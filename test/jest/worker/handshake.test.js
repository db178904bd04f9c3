const { mkdirSync, readdirSync } = require('node:fs');
const { failures, Project, VERSIONS } = require('../../helpers/project');
const { count, PRELUDE, suite } = require('../../helpers/sharing');

/** Logs each socket that any process of the run listens on or connects to. */
const SPY = `const net = require('node:net'), fs = require('node:fs'), path = require('node:path');
  const log = (event) => fs.appendFileSync(path.join(__dirname, 'trace.log'), event + '\\n');
  const { listen } = net.Server.prototype, { connect } = net.Socket.prototype;
  net.Server.prototype.listen = function (address) {
    log('listen ' + typeof address + ' ' + (fs.statSync(path.dirname(address)).mode & 0o777).toString(8));
    return listen.apply(this, arguments);
  };
  net.Socket.prototype.connect = function () { log('connect'); return connect.apply(this, arguments); };`;

const SPYING = { NODE_OPTIONS: '-r ./spy.cjs' };
const FIXTURES = `${PRELUDE}
  exports.server = fixture({ name: 'server', scope: 'run', setup: () => (trace('open server'), Buffer.alloc(3 << 20, 7)) });`;
const USES = suite(
  `test('uses', [inject(fixtures.server), resourceLock('x')], (bytes) => expect([bytes.length, bytes.at(-1)]).toEqual([3 << 20, 7]));`,
);
const PLAIN = `${PRELUDE} test('plain', [inject(tempDir)], () => {});`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  const projectOf = (a) =>
    new Project(version, { 'spy.cjs': SPY, 'fixtures.js': FIXTURES, 'a.test.js': a, 'b.test.js': PLAIN });

  test('a run that shares nothing opens no socket', async () => {
    const { code, events } = await projectOf(PLAIN).jest(['--workers'], SPYING);
    expect([code, events]).toEqual([0, []]);
  });

  test('a run in band opens none either', async () => {
    expect((await projectOf(USES).jest([], SPYING)).events).toEqual(['open server']);
  });

  test.each([
    ['a short', 'tmp'],
    ['a long', 'long'.repeat(40)],
  ])('a worker that asks opens one, in a private folder that it then removes, under %s TMPDIR', async (_, name) => {
    const project = projectOf(USES);
    mkdirSync(project.path(name));
    const result = await project.jest(['--workers'], { ...SPYING, TMPDIR: project.path(name) });
    expect([failures(result), result.events]).toEqual([[], ['listen string 700', 'connect', 'open server']]);
    expect(readdirSync(project.path(name)).filter((entry) => entry.startsWith('jupiter-'))).toEqual([]);
  });

  test('a worker that cannot make its socket fails the test, and says what to check', async () => {
    const project = projectOf(USES);
    project.write({ 'b.test.js': `test('b', () => {});` });
    const result = await project.jest(['--workers', '--cacheDirectory=cache'], { TMPDIR: project.path('gone') });
    expect(failures(result)).toEqual([expect.stringContaining('Check TMPDIR, or use --runInBand')]);
  });

  test('a worker hangs up on a connection that lacks its token', async () => {
    const project = projectOf(USES);
    // The main process connects only once the worker has ended a connection with another token.
    project.write({
      'other.cjs': `require('./trace.cjs');
        const net = require('node:net');
        const { connect } = net;
        net.connect = (address) => {
          const [real, other] = [connect(address), connect(address)];
          real.cork();
          other.on('close', () => (trace('hung up'), real.uncork())).resume().write('x'.repeat(36));
          return real;
        };`,
    });
    const result = await project.jest(['--workers'], { NODE_OPTIONS: '-r ./other.cjs' });
    expect([failures(result), result.events]).toEqual([[], ['hung up', 'open server']]);
  });

  test('a Jest that a test starts does not join the outer run', async () => {
    const project = projectOf(
      suite(`test('outer', [inject(fixtures.server), isolated()], () => {
        require('node:child_process').execFileSync(process.execPath, [require.resolve('jest/bin/jest'), '--testMatch=**/inner.js'], { stdio: 'ignore' });
      }, 60_000);`),
    );
    project.write({ 'inner.js': USES });
    const result = await project.jest(['--workers']);
    expect([failures(result), count(result.events, 'open server')]).toEqual([[], 2]);
  });

  test('a test that has replaced net and fs still gets its lock and fixture', async () => {
    const spies = `for (const [module, name] of [['net', 'createServer'], ['fs', 'mkdtempSync'], ['fs', 'readFileSync']])
      beforeAll(() => void jest.spyOn(require(module), name).mockImplementation(() => { throw new Error('mocked'); }));`;
    const result = await projectOf(`${USES} ${spies} afterAll(() => jest.restoreAllMocks());`).jest(['--workers']);
    expect(failures(result)).toEqual([]);
  });
});
