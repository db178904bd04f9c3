const { readdirSync } = require('node:fs');
const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');
const { SUITE } = require('../../helpers/report-projects');

describe.each(VERSIONS)('on Jest %s', (version) => {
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

  describe('plan', () => {
    let project, stdout, stderr, code;
    beforeAll(async () => {
      project = new Project(version, files, { globalSetup: './setup.js' });
      ({ stdout, stderr, code } = await project.command(['plan', ...flags]));
    });

    test('prints the tree and the counts', () => {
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
    });

    test('succeeds', () => {
      expect(code).toBe(0);
    });

    test('says on stderr that the host is simulated, and nothing else', () => {
      expect(stderr.trim()).toBe('The host is simulated: os.name=windows.');
    });

    test('runs no globalSetup, hook, callback or test', () => {
      expect(project.read('trace.log')).toBeUndefined();
    });

    test('writes no report', () => {
      expect(project.read('out.xml')).toBeUndefined();
    });

    test('changes no file or snapshot, even under -u', () => {
      for (const name of Object.keys(files)) expect(project.read(name)).toBe(files[name]);
    });
  });

  describe('plan --json, with a test that cannot be planned,', () => {
    let plan, code;
    beforeAll(async () => {
      const project = new Project(version, {
        ...files,
        'c.test.js': `${IMPORTS} test('c', [methodSource(() => [])], () => {});`,
      });
      const result = await project.command(['plan', '--json', ...flags]);
      [plan, code] = [JSON.parse(result.stdout), result.code];
    });

    test('fails', () => {
      expect(code).toBe(1);
    });

    test('gives the host and the counts', () => {
      expect(plan).toMatchObject({
        host: { 'os.name': 'windows' },
        counts: { run: 3, failed: 1 },
        countsByTag: { db: { disabled: 2 } },
      });
    });

    test('gives the reason of that test', () => {
      expect(plan.files[2].tests).toEqual([
        { titles: ['c'], status: 'failed', reason: expect.stringContaining('gave no cases'), tags: [] },
      ]);
    });
  });
});

describe('plan, with -u among joined flags,', () => {
  let project, stdout;
  beforeAll(async () => {
    const files = { 'a.test.js': SUITE, '__snapshots__/gone.test.js.snap': '// Jest Snapshot v1' };
    project = new Project('30', files);
    ({ stdout } = await project.command(['plan', '-iu']));
  });

  test('prints the plan', () => {
    expect(stdout).toContain('1 would run');
  });

  test('removes no snapshot', () => {
    expect(readdirSync(project.path('__snapshots__'))).toEqual(['gone.test.js.snap']);
  });
});

describe.each(VERSIONS)(
  'on Jest %s, plan lists the files of a runner of another kind, and does not run it,',
  (version) => {
    const files = {
      'mending.js': `module.exports = class { async runTests() { require('node:fs').writeFileSync('a.test.js', 'mended'); } };`,
      'a.test.js': SUITE,
    };
    const wrapping = `module.exports = require('jest-jupiter/config').withJupiter({ runner: './mending.js' });`;

    test.each([
      ['under withJupiter', { 'jest.config.js': wrapping }, {}, []],
      ['beside the preset', {}, { runner: './mending.js' }, []],
      ['in a project that has nothing of ours', {}, { projects: [{ runner: '<rootDir>/mending.js' }] }, []],
      ['when a flag names it', {}, {}, ['--runner', './mending.js']],
    ])('%s', async (_, more, config, args) => {
      const project = new Project(version, { ...files, ...more }, config);
      const { code, stdout } = await project.command(['plan', ...args]);
      expect([code, project.read('a.test.js')]).toEqual([0, SUITE]);
      expect(stdout).toMatch(/a\.test\.js\n.*it has its own runner, mending\.js/);
    });
  },
);
