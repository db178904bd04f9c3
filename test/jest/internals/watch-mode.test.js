const { Project, until, VERSIONS } = require('../../helpers/project');
const { SUITE } = require('../../helpers/report-projects');

describe.each(VERSIONS)('watch mode with a JSON report, on Jest %s', (version) => {
  let traceBeforeChange, reportAfterChange;
  beforeAll(async () => {
    const project = new Project(
      version,
      { 'a.test.js': SUITE, 'reports/run.json': '' },
      { settings: { json: 'reports/run.json' } },
    );
    const running = project.start('jest/bin/jest.js', ['--watchAll']);
    try {
      await until(running, (output) => output.includes('Ran all test suites'));
      await new Promise((resolve) => setTimeout(resolve, 2500));
      traceBeforeChange = project.read('trace.log');
      project.write({ 'data.json': '[]' });
      await until(running, (output) => output.split('Ran all test suites').length > 2);
      reportAfterChange = project.read('reports/run.json');
    } finally {
      running.child.kill('SIGKILL');
    }
  });

  test('does not start another run because the report was written', () => {
    expect(traceBeforeChange).toBe('ran\n');
  });

  test('runs again when another JSON file changes, and completes the report', () => {
    expect(JSON.parse(reportAfterChange).complete).toBe(true);
  });
});
