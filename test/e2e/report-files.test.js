// Where reports go: no file of the user's is lost, and no earlier green outlives a run.
const { existsSync, lstatSync, readdirSync, symlinkSync } = require('node:fs');
const { IMPORTS, Project, until, VERSIONS } = require('../support/project');
const { parseXml } = require('../support/xml');

const SUITE = `test('a', () => trace('ran'));`;
const BOTH = ['--xml', 'r.xml', '--report-json', 'r.json'];
const BASE = `transform: {}, setupFiles: [require.resolve('./trace.cjs')]`;
const wrapped = (config, settings) => ({
  'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter(${config}, ${settings});`,
});
const SEQUENCER = { 'order.js': `module.exports = require('@jest/test-sequencer').default;` };

function expectIncomplete(project) {
  expect(JSON.parse(project.read('r.json'))).toMatchObject({ complete: false, files: [] });
  expect(parseXml(project.read('r.xml')).all('error')[0].text).toContain('The run is incomplete');
}

describe.each(VERSIONS)('on Jest %s', (version) => {
  test.each([
    ['a flag', {}, ['--xml', 'a.test.js']],
    ['a profile', wrapped(`{ ${BASE} }`, `{ profiles: { ci: { json: 'a.test.js' } } }`), ['--profile', 'ci']],
    [
      "the reporter's option",
      wrapped(`{ ${BASE}, reporters: ['default', ['jest-jupiter/reporter', { xml: 'a.test.js' }]] }`),
      [],
    ],
    ['a project', wrapped(`{ projects: [{ ${BASE} }] }`, `{ xml: 'a.test.js' }`), []],
    [
      'a config with a sequencer',
      { ...SEQUENCER, ...wrapped(`{ ${BASE}, testSequencer: './order.js' }`, `{ xml: 'a.test.js' }`) },
      [],
    ],
  ])('a test file that %s names as the report is refused before any test', async (_, files, args) => {
    const project = new Project(version, { 'a.test.js': SUITE, ...files });
    const { code, stderr } = await project.command(args);
    expect([code, project.read('a.test.js'), project.read('trace.log')]).toEqual([1, SUITE, undefined]);
    expect(stderr).toMatch(/cannot go to .*a\.test\.js: it is not .*, and would be lost\. Give --\w+/);
  });

  describe('after a green run', () => {
    let project;
    beforeEach(async () => {
      const files = {
        'a.test.js': `test('a', () => { if (process.env.HANG) { process.stderr.write('started'); return new Promise(() => {}); } }, 60000);`,
        'setup.js': `module.exports = () => { if (process.env.NO_DATABASE) throw new Error('no database'); };`,
      };
      project = new Project(version, files, { globalSetup: './setup.js', settings: { xml: 'r.xml', json: 'r.json' } });
      await project.command([]);
    });

    test('a run that is killed leaves reports that say so, and audit fails on them', async () => {
      const running = project.start('jest/bin/jest.js', [], { HANG: '1' });
      await until(running, (output) => output.includes('started'));
      running.child.kill('SIGKILL');
      await running.finished;
      expectIncomplete(project);
      expect(await project.command(['audit', 'r.json'])).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(/^Results are missing from 1 run .*\nr.json is from a run that stopped early/),
      });
    });

    test('so does a run whose globalSetup fails', async () => {
      await project.command([], { NO_DATABASE: '1' });
      expectIncomplete(project);
    });

    test('a list, a plan, a refused run and a run with no reporter leave them alone', async () => {
      const before = project.read('r.json');
      for (const args of [['--listTests'], ['plan'], ['--xml', 'setup.js'], ['--reporters=default']])
        await project.command(args);
      expect(project.read('r.json')).toBe(before);
    });
  });

  test('a JSON report does not start another run of watch mode', async () => {
    const project = new Project(
      version,
      { 'a.test.js': SUITE, 'reports/run.json': '' },
      { settings: { json: 'reports/run.json' } },
    );
    const running = project.start('jest/bin/jest.js', ['--watchAll']);
    try {
      await until(running, (output) => output.includes('Ran all test suites'));
      await new Promise((resolve) => setTimeout(resolve, 2500));
      expect(project.read('trace.log')).toBe('ran\n');
      project.write({ 'data.json': '[]' });
      await until(running, (output) => output.split('Ran all test suites').length > 2);
      expect(JSON.parse(project.read('reports/run.json')).complete).toBe(true);
    } finally {
      running.child.kill('SIGKILL');
    }
  });

  test('a project that has no file in a run keeps its own report', async () => {
    const projects = ['a', 'b'].map(
      (name) =>
        `{ ${BASE}, testMatch: ['**/${name}.test.js'], testEnvironmentOptions: { jupiter: { xml: '${name}.xml' } } }`,
    );
    const project = new Project(version, {
      'a.test.js': SUITE,
      'b.test.js': SUITE,
      ...wrapped(`{ projects: [${projects}] }`),
    });
    for (const name of ['a.test', 'b.test']) await project.command([name]);
    for (const name of ['a', 'b']) expect(project.read(`${name}.xml`)).toContain(`classname="${name}.test.js"`);
  });

  test('projects that are named by path share the report that withJupiter names', async () => {
    const config = JSON.stringify({ preset: 'jest-jupiter', transform: {} });
    const suite = `${IMPORTS} test('a', [disabled('why')], () => {});`;
    const project = new Project(version, {
      ...Object.fromEntries(
        ['one', 'two'].flatMap((name) => [
          [`${name}/jest.config.json`, config],
          [`${name}/a.test.js`, suite],
        ]),
      ),
      ...wrapped(`{ projects: ['<rootDir>/one', '<rootDir>/two'] }`, `{ json: 'r.json' }`),
    });
    expect((await project.command([])).code).toBe(0);
    const { files } = JSON.parse(project.read('r.json'));
    expect(files.map(({ path, tests }) => [path, tests[0].reason])).toEqual([
      ['one/a.test.js', 'why'],
      ['two/a.test.js', 'why'],
    ]);

    project.write(wrapped(`{ projects: ['<rootDir>/one'] }`, `{ tags: 'db' }`));
    expect((await project.command([])).stderr).toContain('cannot pass "tags" to the project "<rootDir>/one"');
  });
});

test.each([
  ['other XML', { 'r.xml': '<?xml version="1.0"?><project><testsuites/></project>' }, BOTH, 'not a JUnit XML report'],
  ['other JSON', { 'r.json': '{"name":"jest-jupiter-report"}' }, BOTH, 'not a jest-jupiter JSON report'],
  ['a report of the other kind', { 'r.json': '<testsuites/>' }, BOTH, 'not a jest-jupiter JSON report'],
  ['a folder', { 'r.xml/kept': 'x' }, BOTH, 'it is a folder'],
  ['the other report', {}, ['--xml', 'r', '--report-json', 'r'], 'The xml and json reports would both go to'],
  ["Jest's own output", {}, [...BOTH, '--json', '--outputFile=r.json'], 'and --outputFile would both go to'],
])('a report does not take the place of %s', async (_, files, args, message) => {
  const project = new Project('30', { 'a.test.js': SUITE, ...files });
  expect(await project.command(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  for (const name of [...Object.keys(files), 'trace.log']) expect(project.read(name)).toBe(files[name]);
});

test.each([
  ['empty files', '', ''],
  [
    'reports that other tools have written',
    '\ufeff<?xml version="1.0"?>\n<!-- x -->\n<testsuite name="x"/>',
    '{"files":[],"format":"jest-jupiter-report"}',
  ],
])('%s are replaced', async (_, xml, json) => {
  const project = new Project('30', { 'a.test.js': SUITE, 'r.xml': xml, 'r.json': json });
  expect((await project.command(BOTH)).code).toBe(0);
  expect(project.read('r.xml')).toContain('<testcase name="a"');
  expect(JSON.parse(project.read('r.json')).complete).toBe(true);
});

test('a file that a test has put there meanwhile is kept', async () => {
  const project = new Project('30', `test('a', () => require('fs').writeFileSync('r.xml', 'mine'));`);
  expect([(await project.command(BOTH)).code, project.read('r.xml')]).toEqual([1, 'mine']);
});

test('a link stays a link', async () => {
  const project = new Project('30', { 'a.test.js': SUITE, 'real.xml': '' });
  symlinkSync('real.xml', project.path('r.xml'));
  await project.command(BOTH);
  expect(lstatSync(project.path('r.xml')).isSymbolicLink()).toBe(true);
  expect(project.read('real.xml')).toContain('<testcase');
});

test('a test that changes the working folder does not move the report', async () => {
  const project = new Project('30', { 'a.test.js': `test('a', () => process.chdir('deep'));`, 'deep/x': '' });
  await project.command(BOTH);
  expect([existsSync(project.path('r.xml')), readdirSync(project.path('deep'))]).toEqual([true, ['x']]);
});

describe('a write that is cut off', () => {
  const cutOff = async (ending) => {
    const project = new Project('30', {
      'a.test.js': SUITE,
      'cut.js': `const fs = require('fs'), { writeFileSync } = fs;
        fs.writeFileSync = (to, text, ...rest) => {
          if (!String(text).includes('<testcase name="a"')) return writeFileSync(to, text, ...rest);
          writeFileSync(to, text.slice(0, 100));
          ${ending}
        };`,
    });
    await project.command(BOTH);
    return [project, await project.command(BOTH, { NODE_OPTIONS: '--require ./cut.js' })];
  };

  test('by a kill leaves whole reports', async () => {
    const [project, { signal }] = await cutOff(`process.kill(process.pid, 'SIGKILL');`);
    expect(signal).toBe('SIGKILL');
    expectIncomplete(project);
  });

  test('by a full disk fails the run, and leaves no draft', async () => {
    const [project, { code, stderr }] = await cutOff(
      `throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' });`,
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('r.xml (ENOSPC). Free some space.')]);
    expect(readdirSync(project.folder).filter((name) => name.startsWith('r.'))).toEqual(['r.json', 'r.xml']);
    expect(parseXml(project.read('r.xml')).all('error')).toHaveLength(1);
  });
});

test('a metadata function that throws fails the run, and the report is written without it', async () => {
  const reporter = `['jest-jupiter/reporter', { xml: 'r.xml', metadata() { throw new Error('no key'); } }]`;
  const project = new Project('30', {
    'a.test.js': SUITE,
    ...wrapped(`{ ${BASE}, reporters: ['default', ${reporter}] }`),
  });
  const { code, stderr } = await project.command([]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("The reporter's metadata function failed: no key")]);
  expect(parseXml(project.read('r.xml')).all('testcase')).toMatchObject([{ attributes: { name: 'a' }, children: [] }]);
});

test('audit warns of a run that --bail cut short', async () => {
  const failing = `test('a', () => { throw new Error('no'); });`;
  const project = new Project('30', { 'a.test.js': failing, 'b.test.js': failing });
  await project.command([...BOTH, '--bail', '--runInBand']);
  expect((await project.command(['audit', 'r.json'])).stdout).toContain('r.json is from a run that stopped early');
});

test('plan ignores -u among joined flags', async () => {
  const files = { 'a.test.js': SUITE, '__snapshots__/gone.test.js.snap': '// Jest Snapshot v1' };
  const project = new Project('30', files);
  expect((await project.command(['plan', '-iu'])).stdout).toContain('1 would run');
  expect(readdirSync(project.path('__snapshots__'))).toEqual(['gone.test.js.snap']);
});
