const { IMPORTS, Project, VERSIONS } = require('../helpers/project');

const REPORTERS = ['orta.vscode-jest-6.4.4/out/reporter.js', 'vscode-jest-runner-reporters/jest-reporter.cjs'];
const SUITE = `${IMPORTS} annotate(parallel());
test('cases', [valueSource(1, 2)], (n) => expect(n).toBe(1));
test('cases', [valueSource(3)], () => {});
describe('block', [valueSource('a', 'b')], (row) => {
  test('inner', () => expect(row).toBe('a'));
});
test('a_name', [displayNames((name) => name.replace('_', ' '))], () => {});
test('plain', () => {});`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  const runWith = (reporters, ...args) => {
    const files = Object.fromEntries([...REPORTERS, 'other.js'].map((name) => [name, 'module.exports = class {};']));
    const flags = ['default', ...reporters].map((name) => `--reporters=${name}`);
    return new Project(version, { 'a.test.js': SUITE, ...files }).jest([...flags, '--testLocationInResults', ...args]);
  };

  test.each([
    [REPORTERS[0], []],
    [REPORTERS[1], ['--workers']],
  ])('under %s, each test as it is written has a result before its cases, and the totals stay', async (path, args) => {
    const { list, json } = await runWith([`./${path}`], ...args);
    expect(list.map(({ fullName, status, location }) => `${location.line} ${fullName}: ${status}`)).toEqual([
      '2 cases: failed',
      '2 cases [1] 1: passed',
      '2 cases [2] 2: failed',
      '3 cases: passed',
      '3 cases [1] 3: passed',
      '5 block inner: failed',
      '5 block [1] a inner: passed',
      '5 block [2] b inner: failed',
      '7 a_name: passed',
      '7 a name: passed',
      '8 plain: passed',
    ]);
    expect(list[0].failureMessages).toEqual([expect.stringMatching(/^cases \[2] 2\n[^]*a\.test\.js:2:/)]);
    expect([json.numTotalTests, json.numFailedTests]).toEqual([7, 2]);
  });

  test('no other run has them', async () => {
    const runs = await Promise.all(
      [['./other.js'], [`./${REPORTERS[0]}`, 'jest-jupiter/reporter']].map((each) => runWith(each)),
    );
    expect(runs.map(({ list }) => list.length)).toEqual([7, 7]);
  });
});
