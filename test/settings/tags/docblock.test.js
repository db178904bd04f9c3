const { failures, Project, run } = require('../../helpers/project');

describe('the line after @tags', () => {
  const DOCBLOCKS = {
    prose: ['/**\n * @tags fast\n * Unlike the slow suite\n */', ['fast']],
    'prose after the opening line': ['/** @tags fast\n * not slow at all */', ['fast']],
    'prose with no stars': ['/*\n  @tags fast\n  not slow at all\n*/', ['fast']],
    'an address': ['/**\n * @tags fast\n * https://example.com/slow\n */', ['fast']],
    'a line after a comma': ['/**\n * @tags fast,\n * db api\n */', ['fast', 'db', 'api']],
    'an indented line': ['/**\r\n * @tags fast\r\n *   db api\r\n * and slow prose\r\n */', ['fast', 'db', 'api']],
    'a remark after a dash': ['/** @tags fast db - not slow */', ['fast', 'db']],
    'one word': ['/**\n * @tags\n * fast\n * db // not slow\n */', ['fast', 'db']],
    'a list': ['/**\n * @tags fast\n * db, api\n *\n * slow\n * @see slow\n */', ['fast', 'db', 'api']],
  };
  let result;
  beforeAll(async () => {
    const files = Object.entries(DOCBLOCKS).map(([name, [docblock]]) => [
      `${name}.test.js`,
      `${docblock}\ntest('${name}', () => {});`,
    ]);
    const unloaded = { 'unloaded.test.js': '/**\n * @tags slow\n * takes a while\n */' };
    result = await run('30', { ...Object.fromEntries(files), ...unloaded }, { env: { JUPITER_TAGS: '!slow' } });
  });

  test.each(Object.entries(DOCBLOCKS))('is read rightly when it is %s', (name, [, tags]) => {
    expect(result.tests[name].jupiter).toEqual({ outcome: 'passed', tags });
  });

  test('a remark on the line of @tags itself gets a notice', () => {
    expect(result.stderr).toContain('the text after the dash in @tags, "not slow", is read as prose');
  });

  test('gets a notice when it is prose, even in a file that is not loaded', () => {
    expect(result.stderr.match(/^.*(?=\.test\.js: the line after @tags, ".*", is read as prose)/gm)).toEqual([
      'an address',
      'an indented line',
      'prose after the opening line',
      'prose with no stars',
      'prose',
      'unloaded',
    ]);
  });
});

describe('an odd @tags docblock', () => {
  const project = new Project('30', { 'a.test.js': `/** @tags (legacy) */ test('a', () => {});` });

  describe('in a project that uses no tags', () => {
    let untouched;
    beforeAll(async () => {
      untouched = await project.jest();
    });

    test('does not fail the run', () => {
      expect(untouched.code).toBe(0);
    });

    test('gets a notice', () => {
      expect(untouched.stderr).toContain('"(legacy)" cannot be a tag');
    });
  });

  test('fails its file in a project that uses tags', async () => {
    expect(failures(await project.jest([], { JUPITER_TAGS: 'a' }))).toEqual([
      expect.stringContaining('cannot be a tag'),
    ]);
  });
});
