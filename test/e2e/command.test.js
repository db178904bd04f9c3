const { IMPORTS, Project, until, VERSIONS } = require('../support/project');

test("the command passes Jest's arguments on unchanged, and keeps its exit code", async () => {
  const project = new Project(
    '30',
    `test('a "b" $c --tags', () => { trace(process.env.NODE_ENV); throw new Error('x'); }); test('other', () => trace('other'));`,
  );
  const args = ['-t', 'a "b" \\$c', '--failOnSkip', 'x', '--testFailureExitCode=7', '--', 'a.test'];
  const { code, events } = await project.jest(args, {}, { viaCommand: true });
  expect([code, events]).toEqual([7, ['test']]);
});

test('a signal ends it as it ends Jest', async () => {
  const project = new Project(
    '30',
    `test('a', () => { process.stderr.write('started'); return new Promise(() => {}); }, 60000);`,
  );
  const running = project.start('jest-jupiter/build/entries/bin.js', []);
  await until(running, (output) => output.includes('started'));
  running.child.kill('SIGTERM');
  expect((await running.finished).signal).toBe('SIGTERM');
});

test('help names every flag and command, and a bad flag is refused', async () => {
  const project = new Project('30', '');
  const { stdout } = await project.command(['--help']);
  for (const word of [
    'plan',
    'audit',
    '--tags',
    '--profile',
    '--deactivate',
    '--fail-on-skip',
    '-D',
    '--test-list',
    '--xml',
    '--report-json',
  ]) {
    expect(stdout).toContain(word);
  }
  expect(await project.command(['--tags', '--ci'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--tags needs a value'),
  });
  expect((await project.command(['--tags', 'a, b'])).stderr).toMatch(/^jest-jupiter: bad tag expression in --tags/);
});

describe.each(VERSIONS)('plan on Jest %s', (version) => {
  const header = `// Jest Snapshot v1, ${version === '29' ? 'https://goo.gl/fbAQLP' : 'https://jestjs.io/docs/snapshot-testing'}\n`;
  const files = {
    'setup.js': `require('./trace.cjs'); module.exports = () => trace('globalSetup');`,
    '__snapshots__/a.test.js.snap': `${header}\nexports[\`obsolete 1\`] = \`1\`;\n`,
    '__snapshots__/gone.test.js.snap': header,
    'a.test.js': `${IMPORTS} console.log('noise');
      annotate(extendWith({ name: 'x', beforeAll: () => trace('extension'), onResult: () => trace('watcher') }));
      beforeAll(() => trace('hook'));
      describe('block', [tag('db')], () => {
        test('cases', [methodSource(async () => [1, 2]), disabledIfArguments((n) => n === 2)], () => trace('body'));
        test('posix', [disabledOnOs('windows')], () => {});
      });
      test('slow', [tag('slow')], () => {});
      test.concurrent('plain', async () => { trace('body'); expect(1).toMatchSnapshot(); });`,
    'b.test.js': `test('untouched', () => trace('body')); test.todo('later');`,
  };
  const flags = ['-Dos.name=windows', '--tags', '!slow', '-u', '--xml', 'out.xml'];

  test('prints the tree and runs nothing', async () => {
    const project = new Project(version, files, { globalSetup: './setup.js' });
    const { stdout, stderr, code } = await project.command(['plan', ...flags]);
    expect(stdout).toBe(`a.test.js
  block
    cases
      + [1] 1
      ○ [2] 2  disabled: disabledIfArguments is true for these arguments
    ○ posix  disabled: disabled on windows
  - slow  deselected: its tags do not match "!slow"
  + plain

b.test.js
  + untouched
  ○ later  disabled: marked .todo

7 tests: 3 would run, 3 disabled, 1 deselected
  db    1 would run, 2 disabled, 0 deselected
  slow  0 would run, 0 disabled, 1 deselected
`);
    expect([code, stderr.trim()]).toEqual([0, 'The host is simulated: os.name=windows.']);
    expect([project.read('trace.log'), project.read('out.xml')]).toEqual([undefined, undefined]);
    for (const name of Object.keys(files)) expect(project.read(name)).toBe(files[name]);
  });

  test('prints JSON, and fails when a test could not be planned', async () => {
    const project = new Project(version, {
      ...files,
      'c.test.js': `${IMPORTS} test('c', [methodSource(() => [])], () => {});`,
    });
    const { stdout, code } = await project.command(['plan', '--json', ...flags]);
    const plan = JSON.parse(stdout);
    expect(code).toBe(1);
    expect(plan).toMatchObject({
      host: { 'os.name': 'windows' },
      counts: { run: 3, failed: 1 },
      countsByTag: { db: { disabled: 2 } },
    });
    expect(plan.files[2].tests).toEqual([
      { titles: ['c'], status: 'failed', reason: expect.stringContaining('gave no cases'), tags: [] },
    ]);
  });
});
