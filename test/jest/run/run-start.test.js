// No earlier green report outlives a run that starts, and no other report is touched.
const { Project, until, VERSIONS } = require('../../helpers/project');
const { BASE, expectIncomplete, SUITE, wrapped } = require('../../helpers/report-projects');

describe.each(VERSIONS)('on Jest %s', (version) => {
  async function afterGreenRun() {
    const files = {
      'a.test.js': `test('a', () => { if (process.env.HANG) { process.stderr.write('started'); return new Promise(() => {}); } }, 60000);`,
      'setup.js': `module.exports = () => { if (process.env.NO_DATABASE) throw new Error('no database'); };`,
    };
    const project = new Project(version, files, {
      globalSetup: './setup.js',
      settings: { xml: 'r.xml', json: 'r.json' },
    });
    await project.command([]);
    return project;
  }

  describe('a run that is killed after a green one', () => {
    let project;
    beforeAll(async () => {
      project = await afterGreenRun();
      const running = project.start('jest/bin/jest.js', [], { HANG: '1' });
      await until(running, (output) => output.includes('started'));
      running.child.kill('SIGKILL');
      await running.finished;
    });

    test('leaves reports that say that it is incomplete', () => {
      expectIncomplete(project);
    });

    test('leaves a report on which audit fails', async () => {
      expect(await project.command(['audit', 'r.json'])).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(/^Results are missing from 1 run .*\nr.json is from a run that stopped early/),
      });
    });
  });

  test('a run whose globalSetup fails after a green one leaves reports that say that it is incomplete', async () => {
    const project = await afterGreenRun();
    await project.command([], { NO_DATABASE: '1' });
    expectIncomplete(project);
  });

  describe('the report of a green run', () => {
    let project;
    beforeAll(async () => {
      project = await afterGreenRun();
    });

    test.each([
      ['a list', ['--listTests']],
      ['a plan', ['plan']],
      ['a refused run', ['--xml', 'setup.js']],
      ['a run with no reporter', ['--reporters=default']],
    ])('is left alone by %s', async (_, args) => {
      const before = project.read('r.json');
      await project.command(args);
      expect(project.read('r.json')).toBe(before);
    });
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
});
