// Where reports go: no file of the user's is lost.
const { existsSync, readdirSync } = require('node:fs');
const { Project, VERSIONS } = require('../../helpers/project');
const { BASE, BOTH, SUITE, wrapped } = require('../../helpers/report-projects');

const SEQUENCER = { 'order.js': `module.exports = require('@jest/test-sequencer').default;` };

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each([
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
  ])('a test file that %s names as the report', (_, files, args) => {
    let project, code, stderr;
    beforeAll(async () => {
      project = new Project(version, { 'a.test.js': SUITE, ...files });
      ({ code, stderr } = await project.command(args));
    });

    test('stops the run before any test', () => {
      expect([code, project.read('trace.log')]).toEqual([1, undefined]);
    });

    test('is kept', () => {
      expect(project.read('a.test.js')).toBe(SUITE);
    });

    test('is named in the error, with the fix', () => {
      expect(stderr).toMatch(/cannot go to .*a\.test\.js: it is not .*, and would be lost\. Give --\w+/);
    });
  });

  describe('an unwritable path', () => {
    let code, stderr;
    beforeAll(async () => {
      ({ code, stderr } = await new Project(version, `test('a', () => {});`).command([
        '--xml',
        'package.json/out.xml',
      ]));
    });

    test('fails the run', () => {
      expect(code).toBe(1);
    });

    test("is named in the error, with the system's code", () => {
      expect(stderr).toMatch(/Cannot write the xml report to .*package.json\/out.xml \(E\w+\)/);
    });
  });
});

describe.each([
  ['other XML', { 'r.xml': '<?xml version="1.0"?><project><testsuites/></project>' }, BOTH, 'not a JUnit XML report'],
  ['other JSON', { 'r.json': '{"name":"jest-jupiter-report"}' }, BOTH, 'not a jest-jupiter JSON report'],
  ['a report of the other kind', { 'r.json': '<testsuites/>' }, BOTH, 'not a jest-jupiter JSON report'],
  ['a folder', { 'r.xml/kept': 'x' }, BOTH, 'it is a folder'],
  ['the other report', {}, ['--xml', 'r', '--report-json', 'r'], 'The xml and json reports would both go to'],
  ["Jest's own output", {}, [...BOTH, '--json', '--outputFile=r.json'], 'and --outputFile would both go to'],
])('a report that would take the place of %s', (_, files, args, message) => {
  let project, result;
  beforeAll(async () => {
    project = new Project('30', { 'a.test.js': SUITE, ...files });
    result = await project.command(args);
  });

  test('is refused with the reason', () => {
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  });

  test('changes no file, and lets no test run', () => {
    for (const name of [...Object.keys(files), 'trace.log']) expect(project.read(name)).toBe(files[name]);
  });
});

describe.each([
  ['empty files', '', ''],
  [
    'reports that other tools have written',
    '\ufeff<?xml version="1.0"?>\n<!-- x -->\n<testsuite name="x"/>',
    '{"files":[],"format":"jest-jupiter-report"}',
  ],
])('%s', (_, xml, json) => {
  let project, code;
  beforeAll(async () => {
    project = new Project('30', { 'a.test.js': SUITE, 'r.xml': xml, 'r.json': json });
    ({ code } = await project.command(BOTH));
  });

  test('do not stop the run', () => {
    expect(code).toBe(0);
  });

  test('are replaced by the XML report', () => {
    expect(project.read('r.xml')).toContain('<testcase name="a"');
  });

  test('are replaced by the JSON report', () => {
    expect(JSON.parse(project.read('r.json')).complete).toBe(true);
  });
});

test('a file that a test has put there meanwhile is kept, and the run fails', async () => {
  const project = new Project('30', `test('a', () => require('fs').writeFileSync('r.xml', 'mine'));`);
  expect([(await project.command(BOTH)).code, project.read('r.xml')]).toEqual([1, 'mine']);
});

test('a test that changes the working folder does not move the report', async () => {
  const project = new Project('30', { 'a.test.js': `test('a', () => process.chdir('deep'));`, 'deep/x': '' });
  await project.command(BOTH);
  expect([existsSync(project.path('r.xml')), readdirSync(project.path('deep'))]).toEqual([true, ['x']]);
});
