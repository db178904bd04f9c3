const { run, VERSIONS } = require('../../helpers/project');
const { PRELUDE, suite } = require('../../helpers/sharing');

const FILES = {
  'fixtures.js': `${PRELUDE} exports.server = fixture({ name: 'server', scope: 'run', timeout: 10, setup: () => sleep(150) });`,
  'a.test.js': suite(`jest.setTimeout(20);
    const slow = () => sleep(150, true);
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    test('timeout', [timeout(10)], async () => void (await slow()));
    test('body', [inject(tempDir)], async () => void (await slow()));
    test('setup', [inject(fixture({ name: 'a', setup: slow }))], () => {});
    test('closing', [inject(fixture({ name: 'b', timeout: 10, setup: ({ onClose }) => onClose(slow) }))], () => {});
    test('run fixture', [inject(fixtures.server)], () => {});
    test('extension', [extendWith({ name: 'c', beforeEach: slow })], () => {});
    test('condition', [enabledIf(slow)], () => {});
    test('command', [enabledIfCommand(process.execPath, { args: ['-e', 'setTimeout(() => {}, 150)'] })], () => {});
    test('source', [methodSource(async function* () { await slow(); block(); yield 1; })], () => {});
    test("Jest's own", async () => void (await slow()));`),
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  const failed = ({ list }) => list.filter(({ status }) => status === 'failed').map(({ title }) => title);
  const runWith = (env) => run(version, FILES, { settings: { conditionTimeout: 10, sourceTimeout: 10 }, env });

  test('each limit fires without a debugger', async () => {
    expect(failed(await runWith({}))).toHaveLength(10);
  });

  test("only Jest's own fires under --inspect, and a line says why", async () => {
    const result = await runWith({ NODE_OPTIONS: '--inspect=127.0.0.1:0' });
    expect([failed(result), result.list.length]).toEqual([["Jest's own"], 10]);
    expect(result.stderr.match(/is ignored while Node listens for a debugger/g)).toHaveLength(1);
  });
});
