const { Project, VERSIONS } = require('../../helpers/project');

const SUITE = `
test('many', [rangeSource(0, 8), disabledIfArguments(() => true, { reason: 'a\\u001b[31m\\nb' })], () => {});
globalThis.test.skip('plain', () => {});
test('expired', [disabledUntil('2020-01-01')], () => {});
test('last', () => expect(process.env.FAIL).toBeUndefined());`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  const project = new Project(version, SUITE);

  describe('with --json and no colour', () => {
    let stdout, stderr;
    beforeAll(async () => {
      ({ stdout, stderr } = await project.command(['--json'], { NO_COLOR: '1' }));
    });

    test('the summary stays out of the JSON of a run that passes', () => {
      expect(JSON.parse(stdout).success).toBe(true);
    });

    test("the summary follows Jest's totals, grouped, capped and plain", () => {
      expect(stderr.split('Ran all test suites.\n')[1]).toBe(`
Skipped 9 tests:
  a\\u001b[31m\\nb (disabledIfArguments is true for these arguments) [disabledIfArguments]
${[0, 1, 2, 3, 4].map((n) => `    a.test.js:2  many › [${n + 1}] ${n}`).join('\n')}
    … and 3 more (--verbose shows all)
  marked .skip, with no reason given [skip]
    a.test.js:3  plain

a.test.js: "expired": disabledUntil: 2020-01-01 has passed, so the annotation can go
`);
    });
  });

  test('--verbose shows all, colour can be forced, and --bail does not lose it', async () => {
    const { stderr } = await project.command(['--verbose', '--bail'], { FORCE_COLOR: '1', FAIL: '1' });
    expect(stderr).toContain('\x1b[2ma.test.js:2\x1b[22m  many › [8] 7');
  });

  test('the summary is silent when nothing was skipped but by -t', async () => {
    expect((await project.command(['-t', '^last$'])).stderr).toMatch(/Ran all test suites.*\n$/);
  });
});

test.each(['--no-color', '--colors=false'])('%s keeps the summary plain', async (flag) => {
  const { stderr } = await new Project('30', `test('a', [disabled('later')], () => {});`).command([flag], {
    FORCE_COLOR: '1',
  });
  expect(stderr).toContain('\nSkipped 1 test:\n  later [disabled]\n');
});

test.each([[[]], [['--workers']]])('when --reporters has replaced ours, we say so: %j', async (args) => {
  const project = new Project(
    '30',
    { 'a.test.js': `test('a', () => {});`, 'b.test.js': `test('b', () => {});` },
    { settings: { xml: 'r.xml' } },
  );
  const { stdout, stderr } = await project.jest([...args, '--reporters', 'default']);
  expect(stdout + stderr).toContain('--reporters has replaced the jest-jupiter reporter');
});
