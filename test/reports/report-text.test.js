// A report says what happened: it changes no text but secrets and the project's own path, and drops no test.
const { IMPORTS, Project, VERSIONS } = require('../helpers/project');
const { parseXml } = require('../helpers/xml');

const FILES = {
  'a.test.js': `${IMPORTS}
    const once = (error) => () => { if (currentTest().attempt === 1) throw error; };
    test('cause', [retry(1)], once(new Error('outer', { cause: new Error('middle', { cause: 'the root' }) })));
    test('members', [retry(1)], once(new AggregateError([new Error('a member')], 'all')));
    test('object', [retry(1)], once({ status: 503 }));
    test('final', () => { throw new Error('outer', { cause: new Error('final root') }); });
    test('source', [methodSource(() => { throw new AggregateError([new Error('refused')]); })], () => {});
    test('csv', [csvSource(['x'])], () => { throw new AggregateError([new Error('csv member')], 'wanted\\n  at least one\\nand more'); });
    test('paths', () => {
      throw new Error(['https://example.com' + __dirname + '/login', 'https://example.com/?to=' + __dirname + '/x', '/srv' + __dirname + '/y', '"' + __dirname + '/z"'].join(' '));
    });
    test('twin', () => {});
    test('twin', [tag('second')], () => { throw new Error('the second'); });
    test('twin (2)', () => {});
    describe('a b', () => { test('c', () => {}); });
    describe('a', () => { test('b c', () => {}); });
    test('pair', () => {});
    test('pair', [tag('second')], () => {});`,
  'retried.test.js': `jest.retryTimes(1); let runs = 0;
    test('by Jest', () => { if ((runs += 1) === 1) throw new Error('outer', { cause: new Error('jest root') }); });
    afterAll(() => { throw new Error('outer', { cause: new Error('hook root') }); });`,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  let project, xml, json;
  const textOf = (name) => {
    const { errors = [], failedAttempts = [] } = json.files
      .flatMap(({ tests }) => tests)
      .find(({ titles }) => titles[0] === name);
    return [...errors, ...failedAttempts].join('\n');
  };
  const namesIn = (report) => report.all('testcase').map(({ attributes }) => attributes.name);

  beforeAll(async () => {
    project = new Project(version, FILES);
    await project.jest(['--workers'], { JUPITER_XML: 'r.xml', JUPITER_JSON: 'r.json' });
    [xml, json] = [parseXml(project.read('r.xml')), JSON.parse(project.read('r.json'))];
  });

  test.each([
    ['cause', /outer[^]*\[cause\]: Error: middle[^]*\[cause\]: the root/],
    ['members', /\[errors\]: Error: a member/],
    ['object', /"status": 503/],
    ['by Jest', /\[cause\]: Error: jest root/],
    ['final', /\[cause\]: Error: final root/],
    ['source', /\[errors\]: Error: refused/],
    ['csv', /wanted\n {2}at least one\nand more\n\nThis case is from[^]*\[errors\]: Error: csv member/],
  ])('the failure of "%s" is whole, and once', (name, pattern) => {
    expect(textOf(name)).toMatch(pattern);
    expect(textOf(name).match(/root|member|refused|503/g)).toHaveLength(1);
  });

  test("the XML has the cause of an earlier attempt's error", () => {
    expect(xml.all('stackTrace')[0].text).toContain('the root');
  });

  test("the XML has the cause of a hook's error", () => {
    expect(xml.all('error')[0].text).toContain('hook root');
  });

  test('the root stays where it is not the start of a path', () => {
    const { folder } = project;
    expect(textOf('paths')).toContain(
      `https://example.com${folder}/login https://example.com/?to=${folder}/x /srv${folder}/y "z"`,
    );
  });

  test('the root is cut from the frames of a stack', () => {
    expect(textOf('paths')).toMatch(/at .*\(a\.test\.js:\d+/);
  });

  test('tests of one name are told apart, and the first keeps it', () => {
    expect(namesIn(xml).filter((name) => /^(?:twin|a b)/.test(name))).toEqual([
      'twin',
      'twin (3)',
      'twin (2)',
      'a b c',
      'a b c (2)',
    ]);
  });

  test('a test has the same name when its twin is deselected', async () => {
    await project.jest([], { JUPITER_XML: 'second.xml', JUPITER_TAGS: 'second' });
    expect(namesIn(parseXml(project.read('second.xml')))).toContain('pair (2)');
  });
});
