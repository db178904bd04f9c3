const { failures, Project, run } = require('../../../helpers/project');

const ROWS = `() => (trace('source'), [row(1), row(2).with(tag('slow'))])`;

describe('a source with rowTags', () => {
  const project = new Project(
    '30',
    `test('sizes', [methodSource(${ROWS}, { rowTags: ['slow'] })], () => {});
    test('pairs', [cartesian(methodSource(() => [row(3).with(tag('slow'))], { rowTags: ['slow'] }), valueSource(4))], () => {});`,
  );

  test('is called for a filter on one of them, and only those rows run', async () => {
    const { outcomes, stderr } = await project.jest([], { JUPITER_TAGS: 'slow' });
    expect(outcomes).toEqual({ 'sizes [1] 1': 'deselected', 'sizes [2] 2': 'passed', 'pairs [1] 3, 4': 'passed' });
    expect(stderr).not.toContain('rowTags');
  });

  test('is not called for a filter on another tag', async () => {
    expect((await project.jest([], { JUPITER_TAGS: 'fast', JUPITER_LOAD_EVERY_FILE: '1' })).events).toEqual([]);
  });
});

describe('a row with a tag that its source does not declare', () => {
  const project = new Project(
    '30',
    `test('sizes', [methodSource(${ROWS})], () => {});
    test('listed', [valueSource(row(1).with(tag('slow')))], () => {});
    test('tagged', [tag('slow'), methodSource(${ROWS})], () => {});
    describe('block', [methodSource(${ROWS})], () => { test('t', () => {}); });`,
  );
  let excluding;
  beforeAll(async () => {
    await project.jest([], { JUPITER_TAGS: 'slow', JUPITER_JSON: 'reports/slow.json' });
    excluding = await project.jest([], { JUPITER_TAGS: '!slow', JUPITER_JSON: 'reports/rest.json' });
  });

  test('gets a notice, where a filter would miss it', () => {
    expect(excluding.stderr.match(/.*rowTags.*/g)).toEqual([
      `a.test.js: a tag filter cannot find the rows of "sizes" that are tagged 'slow'. Give its methodSource { rowTags: ['slow'] }.`,
    ]);
  });

  test('fails the audit of a filter and its opposite', async () => {
    const { code, stdout } = await project.command(['audit', 'reports']);
    expect([code, stdout.match(/^a\.test\.js.*/gm)]).toEqual([1, ['a.test.js  sizes › [2] 2']]);
  });
});

test.each([
  [`'slow'`, "expected rowTags to be a list such as ['slow']"],
  [`['a b']`, 'methodSource, in rowTags: "a b" cannot be a tag'],
])('rowTags: %s is refused', async (given, message) => {
  expect(failures(await run('30', `methodSource(() => [], { rowTags: ${given} });`))).toEqual([
    expect.stringContaining(message),
  ]);
});
