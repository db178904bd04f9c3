const { Project, run, VERSIONS } = require('../../helpers/project');

const suite = (name) => `trace('${name}'); test('${name}', () => {});`;
const PATHS = ['e2e/a', 'e2e/.old/b', 'e2e/quick/c', 'src/d.db', 'src/e'];
const FILES = Object.fromEntries(PATHS.map((path) => [`${path}.test.js`, suite(path)]));
const fileTags = {
  e2e: ['e2e/**', '!**/quick/**'],
  db: '**/*.db.test.js',
  rooted: ['<rootDir>/src/e.*', './e2e/a.*'],
  outside: ['!e2e/**'],
};

describe.each(VERSIONS)('fileTags on Jest %s', (version) => {
  const project = new Project(version, FILES, { settings: { fileTags } });

  test('tags the tests of the files that its globs choose', async () => {
    const { list } = await project.jest();
    expect(Object.fromEntries(list.map(({ title, jupiter }) => [title, jupiter?.tags]))).toEqual({
      'e2e/a': ['e2e', 'rooted'],
      'e2e/.old/b': ['e2e'],
      'e2e/quick/c': undefined,
      'src/d.db': ['db', 'outside'],
      'src/e': ['rooted', 'outside'],
    });
  });

  test('loads only the files that a filter selects', async () => {
    expect((await project.jest([], { JUPITER_TAGS: 'e2e & !rooted | db' })).events.sort()).toEqual([
      'e2e/.old/b',
      'src/d.db',
    ]);
  });
});

describe('a glob that matches no test file', () => {
  const project = new Project(
    '30',
    { ...FILES, 'lib/x.js': '' },
    { settings: { fileTags: { a: ['e2e/**', 'e2e', 'lib/**'] } } },
  );

  test('is a notice, even in a run of other files', async () => {
    const { stderr, code } = await project.jest(['src/e']);
    expect([code, stderr.match(/fileTags: "\S+"/g)]).toEqual([0, ['fileTags: "e2e"', 'fileTags: "lib/**"']]);
  });

  test('fails the run under strict', async () => {
    expect((await project.jest([], { JUPITER_STRICT: 'true' })).code).toBe(1);
  });
});

test('a glob that several projects share need match in only one', async () => {
  const config = `module.exports = require('jest-jupiter/config').withJupiter(
    { projects: ['e2e', 'src'].map((name) => ({ rootDir: name, transform: {}, setupFiles: ['../trace.cjs'] })) },
    { strict: true, fileTags: { db: '*.db.test.js' } });`;
  const project = new Project('30', { ...FILES, 'jest.config.js': config });
  expect([(await project.jest()).code, (await project.jest(['e2e'])).code]).toEqual([0, 0]);
});

test.each([
  [{ fileTags: { 'a b': 'x/**' } }, 'fileTags in the Jest config: "a b" cannot be a tag'],
  [{ fileTags: { e2f: 'x/**' }, knownTags: ['e2e'] }, 'the tag "e2f" is not in knownTags. Did you mean "e2e"?'],
  [{ fileTags: { a: [''] } }, 'expected "a" to have a glob or a list of globs'],
  [{ fileTags: ['x/**'] }, "expected an object such as { e2e: ['e2e/**'] }"],
])('%j stops the run', async (settings, message) => {
  const { stderr, files } = await run('30', FILES, { settings });
  expect([files, stderr]).toEqual([[], expect.stringContaining(message)]);
});

test.each(VERSIONS)('on Jest %s, tags by path change no result, and reach every test', async (version) => {
  const files = {
    'a.test.js': `jest.retryTimes(1); let tries = 0;
      test('passes', () => {});
      test.concurrent('concurrent', async () => {});
      test('fails', () => { throw new Error('no'); });
      test('flaky', () => { expect(tries++).toBe(1); });
      test.skip('skipped', () => {});
      test.todo('todo');`,
  };
  const plain = await run(version, files, { preset: undefined });
  const tagged = await run(version, files, { settings: { fileTags: { all: '**' }, tags: 'all' } });
  expect(tagged.list.map(({ status, jupiter }) => [status, jupiter.tags])).toEqual(
    plain.list.map(({ status }) => [status, ['all']]),
  );
  expect(Object.values(tagged.outcomes)).toEqual(['passed', 'passed', 'failed', 'passed', 'disabled', 'disabled']);
});
