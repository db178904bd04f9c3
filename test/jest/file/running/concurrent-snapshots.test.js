const { Project, VERSIONS } = require('../../../helpers/project');

const SNAPSHOT = '__snapshots__/a.test.js.snap';

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('concurrent cases have snapshots of their own', async () => {
    const project = new Project(
      version,
      `
      test.concurrent('c', [valueSource(30, 1)], async (ms) => { await new Promise((go) => setTimeout(go, ms)); expect(ms).toMatchSnapshot(); });`,
    );
    await project.jest(['--ci=false']);
    expect(project.read(SNAPSHOT).match(/^exports.*/gm)).toEqual([
      'exports[`c [1] 30 1`] = `30`;',
      'exports[`c [2] 1 1`] = `1`;',
    ]);
  });
});
