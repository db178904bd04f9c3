const { Project, VERSIONS } = require('../../../helpers/project');

const SUITE = `
      test('before', () => expect('kept').toMatchSnapshot());
      test('flaky', [retry(2)], () => {
        const { attempt } = currentTest();
        expect(process.env.SECOND && attempt > 1 ? 3 : attempt).toMatchSnapshot();
        if (!process.env.SECOND) expect(attempt).toBe(3);
      });`;

describe.each(VERSIONS)('the snapshots of a retried test, on Jest %s', (version) => {
  let first, written, again;
  beforeAll(async () => {
    const project = new Project(version, SUITE);
    first = await project.jest(['--ci=false']);
    written = project.read('__snapshots__/a.test.js.snap');
    again = await project.jest(['--ci'], { SECOND: '1' });
  });

  test("only the last attempt's snapshot counts as added", () => {
    expect(first.json).toMatchObject({ success: true, snapshot: { added: 2 } });
  });

  test("only the last attempt's snapshot is written, and an earlier test's stays", () => {
    expect(written.match(/^exports.*/gm)).toEqual(['exports[`before 1`] = `"kept"`;', 'exports[`flaky 1`] = `3`;']);
  });

  test('a mismatch in an earlier attempt is not counted', () => {
    expect(again.json).toMatchObject({ success: true, snapshot: { matched: 2, unmatched: 0, unchecked: 0 } });
  });

  test('a mismatch in an earlier attempt is kept as the error of that attempt', () => {
    expect(again.tests.flaky.jupiter.failedAttempts).toEqual([expect.stringContaining('toMatchSnapshot')]);
  });
});
