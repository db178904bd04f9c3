const { once } = require('node:events');
const { createServer } = require('node:net');
const { dirname } = require('node:path');
const api = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { scratchFiles } = require('../support/files');

const write = scratchFiles();
const host = { properties: { 'os.name': 'Windows 11', 'os.arch': 'amd64', 'node.version': '20.11.1' } };

describe('each condition and its twin', () => {
  test.each([
    ['OnOs', ['linux', 'mac'], false, 'needs linux or mac; this is windows'],
    ['OnOs', ['WIN32'], true, 'disabled on windows'],
    ['OnOs', [api.OS.WINDOWS, { arch: 'aarch64' }], false, 'needs windows on arm64; this is windows on x64'],
    ['OnOs', [{ arch: ['x86_64'] }], true, 'disabled on x64'],
    ['OnOs', ['darwin', { reason: 'uses launchd' }], false, 'uses launchd (needs mac; this is windows)'],
    ['OnArch', ['arm64'], false, 'needs arm64; this is x64'],
    ['OnNode', [20], true, 'disabled on Node 20; this is Node 20.11.1'],
    ['OnNode', [[18, 22]], false, 'needs Node 18 or 22; this is Node 20.11.1'],
    ['OnNode', ['>=20.11 <23'], true, 'disabled on Node >=20.11 <23; this is Node 20.11.1'],
    ['OnNode', [{ min: 18, max: 20 }], true, 'disabled on Node >=18 <=20; this is Node 20.11.1'],
    ['OnNode', [{ min: 21 }, { reason: 'why' }], false, 'why (needs Node >=21; this is Node 20.11.1)'],
    ['OnRuntime', ['bun', 'Deno'], false, 'needs bun or deno; this is node'],
    ['InNativeImage', [], false, 'needs a native image (a single executable application)'],
    ['IfEnv', ['toString'], false, 'environment variable toString is not set'],
    ['IfProperty', ['os.name', /^win/g], true, 'property os.name matches /^win/g'],
    ['If', [false], false, 'the enabledIf condition is false'],
    [
      'If',
      [
        async function hasLicence() {
          return true;
        },
      ],
      true,
      'hasLicence is true',
    ],
    ['IfCommand', ['no-such-program'], false, 'the command no-such-program is not on PATH'],
    ['IfInstalled', ['semver'], true, 'the package semver is installed'],
    ['IfInstalled', ['@types/semver'], true, 'the package @types/semver is installed'],
    ['IfInstalled', ['no-such-package'], false, 'the package no-such-package is not installed'],
  ])('%s %j', async (stem, args, holds, reason) => {
    const [running, skipped] = holds ? ['enabled', 'disabled'] : ['disabled', 'enabled'];
    expect(await evaluate(api[running + stem](...args), host)).toMatchObject({ enabled: true });
    expect(await evaluate(api[skipped + stem](...args), host)).toMatchObject({
      outcome: 'disabled',
      reason,
      condition: skipped + stem,
    });
  });
});

test('a simulated native image counts, in any spelling of true', async () => {
  expect((await evaluate(api.enabledInNativeImage(), { properties: { 'native.image': 'YES' } })).enabled).toBe(true);
});

test.each([
  ['', false],
  ['0', false],
  ['False', false],
  ['no', false],
  ['OFF', false],
  ['1', true],
  ['anything', true],
])('with no pattern, %j counts as set: %s', async (value, enabled) => {
  expect((await evaluate(api.enabledIfEnv('X'), { env: { X: value } })).enabled).toBe(enabled);
});

test('a command is a program on PATH, not any file there', async () => {
  const env = { PATH: `${dirname(write('notes', ''))}:${dirname(process.execPath)}` };
  expect((await evaluate(api.enabledIfCommand('node'), { env })).enabled).toBe(true);
  expect((await evaluate(api.enabledIfCommand('notes'), { env })).enabled).toBe(false);
});

test('a port is reachable while its server listens, and the reason keeps secrets', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  for (const target of [address, new URL(`http://${address}/x`), async () => address]) {
    expect((await evaluate(api.enabledIfReachable(target))).enabled).toBe(true);
  }
  expect((await evaluate(api.disabledIfReachable(address))).reason).toBe(`${address} is reachable`);
  await once(server.close(), 'close');
  expect((await evaluate(api.enabledIfReachable(`postgres://me:hunter2@${address}/db`))).reason).toBe(
    `${address} is not reachable: ECONNREFUSED`,
  );
  expect(
    (
      await evaluate(
        api.enabledIfReachable(({ env }) => env.DB),
        { env: { DB: address } },
      )
    ).reason,
  ).toBe('the address in DB is not reachable: ECONNREFUSED');
});

test('disabledUntil ends at its date, and then says so', async () => {
  const annotation = api.disabledUntil('2030-03-01', { reason: 'waiting' });
  expect((await evaluate(annotation, { now: Date.UTC(2030, 2, 1) - 1 })).reason).toBe(
    'waiting (disabled until 2030-03-01)',
  );
  expect(await evaluate([], { suite: [annotation], now: '2030-03-01' })).toMatchObject({
    enabled: true,
    warnings: ['"suite": disabledUntil: 2030-03-01 has passed, so the annotation can go'],
  });
});

test('outer conditions go first, then written order, and the first refusal ends it', async () => {
  const asked = [];
  const ask = (name, answer) => api.enabledIf(({ kind }) => (asked.push(`${name} ${kind}`), answer));
  const result = await evaluate([ask('a', true), api.disabled('stop'), ask('b', false)], {
    suite: [ask('outer', true)],
  });
  expect(asked).toEqual(['outer suite', 'outer test', 'a test']);
  expect(result).toMatchObject({ reason: 'stop', condition: 'disabled' });
});

test.each([
  ['throws', api.enabledIf(() => JSON.parse('{')), /The condition enabledIf failed: .*JSON/],
  ['rejects', api.disabledIf(() => Promise.reject('no')), /disabledIf failed: it threw "no"/],
  ['hangs', api.enabledIf(() => new Promise(() => {})), /timed out after 20 ms.*conditionTimeout/],
  ['gives a string', api.enabledIf(({ env }) => env.TOKEN), /it gave a string, not a boolean/],
  [
    'gives a bare boolean',
    api.extendWith({ name: 'mine', condition: () => true }),
    /mine failed: it gave a boolean. Return { enabled/,
  ],
  ['is a bad when', api.when(() => 1, api.tag('a')), /predicate of when failed: it gave a number/],
  ['has a bad address', api.enabledIfReachable(({ env }) => env.TOKEN), /but got the value of TOKEN/],
  ['has no arguments to judge', api.disabledIfArguments(() => true), /this test has no arguments/],
])('a condition that %s fails its test', async (_, annotation, message) => {
  const { outcome, error } = await evaluate(annotation, {
    env: { TOKEN: 'hunter2' },
    settings: { conditionTimeout: 20 },
  });
  expect(outcome).toBe('failed');
  expect(error.message).toMatch(message);
  expect(error.stack).not.toContain('hunter2');
});

test('failOnSkip fails the skips that it names, and no others', async () => {
  const settings = { failOnSkip: 'enabledIf*' };
  expect(await evaluate(api.enabledIfEnv('DB'), { settings })).toMatchObject({
    outcome: 'failed',
    condition: 'enabledIfEnv',
  });
  expect((await evaluate(api.enabledOnOs('aix'), { settings })).outcome).toBe('disabled');
});
