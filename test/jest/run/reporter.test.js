const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');
const { parseXml } = require('../../helpers/xml');

describe.each(VERSIONS)('the reporter under projects, on Jest %s', (version) => {
  let report, stderr, code;
  beforeAll(async () => {
    const suite = `${IMPORTS} test('a', [disabled('why')], () => {}); test('b', () => {});`;
    const multi = new Project(version, {
      'one/a.test.js': suite,
      'two/a.test.js': suite,
      'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter({
        projects: ['one', 'two'].map((name) => ({ displayName: name, rootDir: name, transform: {} })),
        reporters: ['default', ['jest-jupiter/reporter', { metadata: ({ title, jupiter, filePath }) => ({ key: title + jupiter.outcome, from: filePath }) }]],
      }, { xml: 'out.xml' });`,
    });
    ({ stderr, code } = await multi.jest(['--workers', '--workerThreads']));
    report = parseXml(multi.read('out.xml'));
  });

  test('lets the run pass', () => {
    expect(code).toBe(0);
  });

  test('writes one report, with a suite for the file of each project', () => {
    expect(report.all('testsuite').map(({ attributes }) => attributes.name)).toEqual([
      'one: one/a.test.js',
      'two: two/a.test.js',
    ]);
  });

  test("adds the metadata function's data to each test", () => {
    expect(
      report
        .all('property')
        .slice(0, 3)
        .map(({ attributes }) => attributes),
    ).toEqual([
      { name: 'test_key', value: 'adisabled' },
      { name: 'from', value: 'one/a.test.js' },
      { name: 'test_key', value: 'bpassed' },
    ]);
  });

  test('names the project of a skipped test in the summary', () => {
    expect(stderr).toContain('[two] two/a.test.js:1  a');
  });
});
