const { spawnSync } = require('node:child_process');
const { chmodSync, existsSync, readFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { disabledIfCommand, enabledIfCommand } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');
const { testTwins } = require('../../../helpers/condition-twins');
const { scratchFiles } = require('../../../helpers/files');

const write = scratchFiles();
const folder = dirname(write('notes', ''));
const env = { PATH: `${folder}:${process.env.PATH}` };

function program(name, script) {
  chmodSync(write(name, `#!/bin/sh\n${script}\n`), 0o755);
  return name;
}

function isAlive(pid) {
  const stat = `/proc/${pid}/stat`;
  return existsSync(stat) && !/\) Z /.test(readFileSync(stat, 'utf8'));
}

/** The processes that a file lists, and that do not end within some seconds. */
async function survivors(name) {
  const pids = readFileSync(`${folder}/${name}`, 'utf8').trim().split(' ');
  for (let tries = 0; tries < 200 && pids.some(isAlive); tries += 1) await new Promise((go) => setTimeout(go, 25));
  return pids.filter(isAlive);
}

testTwins([['IfCommand', ['no-such-program'], false, 'the command no-such-program is not on PATH']]);

describe('without args', () => {
  test('a program on PATH is found and not started', async () => {
    const name = program('idle', `touch ${folder}/started`);
    expect((await evaluate(enabledIfCommand(name), { env })).enabled).toBe(true);
    expect(existsSync(`${folder}/started`)).toBe(false);
  });

  test('no other file there is taken for a program', async () => {
    expect((await evaluate(enabledIfCommand('notes'), { env })).enabled).toBe(false);
  });
});

describe('with args', () => {
  const docker = program('docker', '[ "$1" = version ] || exit 3');

  test.each([
    [enabledIfCommand, docker, 'version', undefined],
    [enabledIfCommand, docker, 'info', '"docker info" exited with 3'],
    [disabledIfCommand, docker, 'version', '"docker version" exited with 0'],
    [disabledIfCommand, docker, 'info', undefined],
    [enabledIfCommand, 'absent', 'info', 'the command absent is not on PATH'],
    [enabledIfCommand, program('crashes', 'kill -ABRT $$'), 'info', '"crashes info" was ended by SIGABRT'],
    [enabledIfCommand, program('asks', 'read answer'), 'info', '"asks info" exited with 1'],
  ])('%p of %s %s gives the reason %p', async (twin, name, arg, reason) => {
    expect(await evaluate(twin(name, { args: [arg] }), { env })).toMatchObject({ enabled: !reason, reason });
  });

  test('the arguments pass through no shell, and the reason shows only plain words', async () => {
    const args = ['--check', `$(touch ${folder}/injected)`, '; exit 0', '*', 'a b', '', '-phunter', 'swordfish'];
    const name = program('lists', `printf '%s\\n' "$@" > ${folder}/args; exit 1`);
    const { reason } = await evaluate(enabledIfCommand(name, { args }), { env: { ...env, PASSWORD: 'swordfish' } });
    expect(readFileSync(`${folder}/args`, 'utf8')).toBe(`${args.join('\n')}\n`);
    expect(reason).toBe('"lists --check … … … … … … …" exited with 1');
  });

  test('a path may start at the root, and one from a variable is not printed', async () => {
    const inRoot = await evaluate(enabledIfCommand('test', { args: ['-f', '<rootDir>/package.json'] }), { env });
    const { reason } = await evaluate(enabledIfCommand('/opt/tool/bin/run'), { env: { TOOL: '/opt/tool/' } });
    expect([inRoot.enabled, reason]).toEqual([true, 'the command $TOOL/bin/run is missing or cannot be run']);
  });

  test('Ctrl-C kills the program too', async () => {
    const name = program('waits', `echo $$ > ${folder}/waiting; kill -INT $PPID; sleep 60`);
    const script = `require('./build/entries/testkit').evaluate(require('./build').enabledIfCommand('${name}', { args: [] }), { env: process.env })`;
    const { signal } = spawnSync(process.execPath, ['-e', script], { env, cwd: `${__dirname}/../../../..` });
    expect([signal, await survivors('waiting')]).toEqual(['SIGINT', []]);
  });

  test('a program that hangs is killed with what it started, and the test fails', async () => {
    const name = program('hangs', `trap '' TERM; sleep 60 & echo $$ $! > ${folder}/pids; wait`);
    const { outcome, error } = await evaluate(enabledIfCommand(name, { args: [] }), {
      env,
      settings: { conditionTimeout: 1000 },
    });
    expect([outcome, error.message]).toEqual([
      'failed',
      expect.stringMatching(/"hangs" did not end within 1000 ms, and was killed\. .* conditionTimeout/),
    ]);
    expect(await survivors('pids')).toEqual([]);
  });
});

test.each([
  [['docker --version'], 'with its arguments in { args }'],
  [['docker', { args: 'info' }], "args must be a list of texts, as in ['info']"],
  [['docker', { args: ['info', undefined] }], 'but item 2 is undefined'],
  [['docker', { arg: [] }], 'Did you mean "args"?'],
])('%j is refused', (args, message) => {
  expect(() => enabledIfCommand(...args)).toThrow(message);
});
