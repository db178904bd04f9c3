const { Project } = require('../../helpers/project');
const { parseXml } = require('../../helpers/xml');

const FILES = {
  'packages/shop/src/v1.2/total.test.js': `describe('cart', () => { describe('total', () => { test('adds', () => {}); }); });
    describe('tax', () => { test('adds', () => { throw new Error('no'); }); });
    test('alone', () => {});`,
};

/** Runs a package of a monorepo, with these options for the reporter. */
async function runWith(options, { args = [], files = FILES, config = '' } = {}) {
  const project = new Project('30', {
    ...files,
    'jest.config.js': `module.exports = { preset: 'jest-jupiter', rootDir: 'packages/shop', transform: {}, ${config} reporters: [['jest-jupiter/reporter', ${options}]] };`,
  });
  const run = await project.command(['--xml=r.xml', '--report-json=r.json', ...args]);
  const xml = project.read('r.xml') && parseXml(project.read('r.xml'));
  const names = xml?.all('testcase').map(({ attributes }) => `${attributes.classname} | ${attributes.name}`);
  return { ...run, project, xml, names };
}

test('patterns name the tests, and an empty name falls back on the default', async () => {
  expect((await runWith(`{ classname: '{blocks}', name: '{title}' }`)).names).toEqual([
    'cart total | adds',
    'tax | adds',
    'src/v1.2/total.test.js | alone',
  ]);
});

test('a function names them, in worker threads too, and names that then repeat are numbered', async () => {
  const files = { ...FILES, 'packages/shop/b.test.js': `test('adds', () => {});` };
  const options = `{ classname: () => 'shop', name: ({ titles }) => titles.at(-1) }`;
  const { names } = await runWith(options, { files, args: ['-w2', '--workerThreads', '--no-cache'] });
  expect(names).toEqual(['shop | adds', 'shop | adds (2)', 'shop | adds (3)', 'shop | alone']);
});

test('for Jenkins, the project and folders are the package, and the file is the class', async () => {
  const { names } = await runWith(`{ classname: 'jenkins' }`, { config: `displayName: 'web.app',` });
  expect(names[0]).toBe('web_app.src.v1_2.total_test_js | cart total adds');
});

describe('with pathRoot', () => {
  const PATH = 'packages/shop/src/v1.2/total.test.js';
  let run;
  beforeAll(async () => (run = await runWith(`{ pathRoot: '../..' }`)));

  test('files, suites and stack frames start there', () => {
    expect(run.xml.all('testsuite')[0].attributes).toMatchObject({ name: PATH, file: PATH });
    expect(run.xml.all('testcase')[1].attributes.file).toBe(PATH);
    expect(run.xml.all('failure')[0].text).toContain(`(${PATH}:2:`);
  });

  test('the names by which Xray knows a test stay', () =>
    expect(run.names[0]).toBe('src/v1.2/total.test.js | cart total adds'));

  test('the JSON report stays', () => expect(run.project.read('r.json')).not.toContain('packages/shop'));
});

test.each([
  [
    `{ name: () => { throw new Error('no name'); } }`,
    'name function failed for "cart total adds" in src/v1.2/total.test.js: no name',
  ],
  [`{ classname: () => {} }`, 'classname function gave undefined for "cart total adds"'],
])('%s fails the run, and the report has the default names', async (options, message) => {
  const { code, stderr, names } = await runWith(options, { args: ['-t', 'cart'] });
  expect([code, stderr, names]).toEqual([
    1,
    expect.stringContaining(message),
    ['src/v1.2/total.test.js | cart total adds', 'jest-jupiter | Test suite failed to run'],
  ]);
});

test.each([
  [{ classname: 'Jenkins' }, 'unknown classname "Jenkins". Did you mean "jenkins"?'],
  [{ classname: '{flie}' }, 'unknown placeholder {flie} in classname. Did you mean "file"?'],
  [{ name: 'title' }, 'the name "title" would be that of every test'],
  [{ name: 3 }, 'expected name to be a pattern such as "{blocks} {title}", or a function, but got 3'],
  [{ pathRoot: 'missing' }, 'missing, which is not a folder'],
  [{ html: true }, 'expected html to be a path, but got true'],
])('%j is refused', (options, message) => {
  const Reporter = require('../../../build/entries/reporter');
  expect(() => new Reporter({ rootDir: __dirname }, options)).toThrow(message);
});

test('each suite has the time at which its file started, even one that failed to load', async () => {
  const wait = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1050);';
  const files = {
    'packages/shop/a.test.js': `${wait} test('a', () => {});`,
    'packages/shop/b.test.js': `${wait} throw new Error('no');`,
  };
  const { xml, project } = await runWith('{}', { files, args: ['-i'] });
  const stamps = xml.all('testsuite').map(({ attributes }) => attributes.timestamp);
  const [started, ended] = [JSON.parse(project.read('r.json')).startedAt, new Date().toISOString()].map((time) =>
    time.slice(0, 19),
  );
  expect(new Set(stamps).size).toBe(2);
  expect(stamps.filter((stamp) => stamp < started || stamp > ended)).toEqual([]);
});
