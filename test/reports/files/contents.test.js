// What the XML and JSON reports of one run hold.
const { readdirSync } = require('node:fs');
const { IMPORTS, Project, VERSIONS } = require('../../helpers/project');
const { parseXml } = require('../../helpers/xml');

const AWKWARD = 'a\x1b[1m\0\ud800 ]]> <b x="1">&amp; &#10; |\ttab\nline 🌲';
const AS_TEXT = 'a\\u001b[1m\\u0000\\ud800 ]]> <b x="1">&amp; &#10; |\ttab\nline 🌲';

const FILES = {
  'a.test.js': `${IMPORTS} const awkward = ${JSON.stringify(AWKWARD)};
    const story = defineAnnotation({ name: 'story' });
    test('plain', () => {});
    test(awkward, [disabled(awkward)], () => {});
    test('fails', () => { throw new Error(awkward.replace('[1m', ' ')); });
    test('flaky', [retry(1)], () => expect(currentTest().attempt).toBe(2));
    test('deselected', [tag('out')], () => {});
    describe('xray', [xray({ requirements: ['R-1'] }), story({ id: 'R-2' }), tag('a', 'b')], () => {
      const byCase = xray({ key: (c) => 'K-' + c.arguments[0], id: 7, summary: 'S', description: (c) => awkward + c.arguments[0], requirements: (c) => c.findAnnotation(story).id });
      test('case', [valueSource(1, 2), byCase, meta({ owner: 'shop' }), disabledIfArguments((n) => n === 2)], () => {
        currentTest().report('rows', 3);
        currentTest().attach('a<b>.bin', new Uint8Array([0, 255]));
      });
      test('unexpanded', [valueSource(1), byCase, disabled('off')], () => {});
    });
    test('bad metadata', [meta({ a: () => ({}) })], () => {});
    test('secrets', [valueSource(process.env.API_TOKEN)], () => {
      currentTest().attach('log', process.env.API_TOKEN);
      currentTest().report('testrun_comment', process.env.DATABASE_URL);
      expect(process.env.LATE_SECRET).toBe('');
    });`,
  'broken.test.js': `throw new Error('cannot load');`,
  'env.js': `process.env.LATE_SECRET = 'hunter2' + '-from-setup';`,
};
const ENV = { API_TOKEN: 'hunter2-token', DATABASE_URL: 'postgres://me:hunter2-password@db/x', FORCE_COLOR: '1' };

describe.each(VERSIONS)('on Jest %s', (version) => {
  let project, xml, json;
  const testcase = (name) => xml.all('testcase').find(({ attributes }) => attributes.name === name);
  const propertiesOf = (name) =>
    Object.fromEntries(
      testcase(name).children[0].children.map(({ attributes, text, children }) => [
        attributes.name,
        attributes.value ?? { text, children },
      ]),
    );

  beforeAll(async () => {
    project = new Project(version, FILES, { setupFiles: ['./env.js'] });
    const flags = ['--workers', '--tags', '!out', '--xml', 'new/folder/out.xml', '--report-json', 'out.json'];
    await project.jest(flags, ENV, { viaCommand: true });
    xml = parseXml(project.read('new/folder/out.xml'));
    json = JSON.parse(project.read('out.json'));
  });

  describe('the XML', () => {
    test('counts every selected test, and a file that did not load', () => {
      expect(xml.all('testsuites')[0].attributes).toMatchObject({
        tests: '10',
        failures: '3',
        errors: '1',
        skipped: '3',
      });
    });

    test('has a testcase for each of them', () => {
      expect(xml.all('testcase')).toHaveLength(10);
    });

    test('gives a plain test its file and its time, and nothing inside', () => {
      expect(testcase('plain')).toMatchObject({
        children: [],
        attributes: { classname: 'a.test.js', file: 'a.test.js', time: expect.stringMatching(/^[\d.]+$/) },
      });
    });

    test('has the failed attempt of a test that passed on a retry', () => {
      expect(testcase('flaky').children).toMatchObject([
        { name: 'flakyFailure', children: [{ text: expect.stringContaining('Received: 1') }] },
      ]);
    });

    test('has the error of the file that did not load', () => {
      expect(xml.all('error')[0].text).toContain('cannot load');
    });

    test('has the failure of a test whose metadata is bad', () => {
      expect(testcase('bad metadata').children[0].attributes.message).toContain(
        'The metadata a failed: it gave an object',
      );
    });

    test('has no empty list of properties', () => {
      expect(xml.all('properties').filter(({ children }) => children.length === 0)).toEqual([]);
    });

    test('goes into a new folder, with no other file', () => {
      expect(readdirSync(project.path('new/folder'))).toEqual(['out.xml']);
    });

    test('keeps an awkward title and reason as text, with the reason as both message and text', () => {
      expect(testcase(AS_TEXT).children).toMatchObject([
        { name: 'skipped', attributes: { message: AS_TEXT }, text: AS_TEXT },
      ]);
    });

    test('keeps an awkward failure as text', () => {
      expect(testcase('fails').children[0].text).toContain(']]> <b x="1">&amp;');
    });

    test('gives a case that ran its own Xray data', () => {
      expect(propertiesOf('xray case [1] 1')).toEqual({
        test_key: 'K-1',
        test_id: '7',
        test_summary: 'S',
        test_description: { text: `${AS_TEXT}1`, children: [] },
        requirements: 'R-1,R-2',
        tags: 'a,b',
        owner: 'shop',
        rows: '3',
        testrun_comment: { text: 'rows: 3', children: [] },
        testrun_evidence: {
          text: '',
          children: [{ name: 'item', attributes: { name: 'a<b>.bin' }, text: 'AP8=', children: [] }],
        },
      });
    });

    test('gives a case that was skipped its own Xray key', () => {
      expect(propertiesOf('xray case [2] 2').test_key).toBe('K-2');
    });

    test('gives a test that was skipped whole only the Xray data that needs no case', () => {
      expect(propertiesOf('xray unexpanded')).toEqual({
        test_id: '7',
        test_summary: 'S',
        requirements: 'R-1,R-2',
        tags: 'a,b',
      });
    });

    test('hides a secret in a title and in an attachment', () => {
      expect(atob(propertiesOf('secrets [1] ***').testrun_evidence.children[0].text)).toBe('***');
    });
  });

  describe('the JSON', () => {
    test('has its format, its version and the host, and is complete', () => {
      expect(json).toMatchObject({
        format: 'jest-jupiter-report',
        version: 1,
        complete: true,
        host: { 'node.version': process.versions.node },
      });
    });

    test('has each file under its relative path, with its tests', () => {
      expect(json.files.map(({ path, tests }) => [path, tests.length])).toEqual([
        ['a.test.js', 9],
        ['broken.test.js', 0],
      ]);
    });

    test("never has the project's own path", () => {
      expect(project.read('out.json')).not.toContain(project.folder);
    });
  });

  test('no secret reaches either report', () => {
    expect(project.read('out.json') + project.read('new/folder/out.xml')).not.toContain('hunter2');
  });
});

test.each(VERSIONS)('on Jest %s, each failure has the line that caused it', async (version) => {
  const files = {
    'a.test.js': `describe('cart', () => {\n  test('first', () => {});\n\n  test('times out', () => new Promise(() => {}), 20);\n});`,
    'b.test.js': `\n\ntest('x', () => { const a = ; });`,
    'c.test.js': `const check = () => {\n  throw new Error('see c.test.js:9');\n};\ntest('fails', () => check());`,
  };
  const project = new Project(version, files, { transform: undefined });
  await project.command(['--xml=r.xml']);
  const xml = parseXml(project.read('r.xml'));
  const linesOf = (name) => xml.all(name).map(({ attributes }) => attributes.line);
  expect(['testcase', 'failure', 'error'].map(linesOf)).toEqual([[undefined, '4', '3', '2'], ['4', '2'], ['3']]);
});

test("of an issue's key and id, only the nearer is written", async () => {
  const suite = `describe('refunds', [xray({ id: 1 })], () => {
    test('declared', [xray({ key: 'SHOP-1' })], () => {});
    test('both', [xray({ key: 'SHOP-2', id: 2 })], () => {});
    test('no value', [xray({ key: () => undefined })], () => {});
    test('reported', () => currentTest().report('test_key', 'SHOP-4'));
    test('mapped', () => {});
  });`;
  const metadata = `({ title }) => ({ key: title === 'mapped' ? 'SHOP-5' : undefined })`;
  const config = `module.exports = { preset: 'jest-jupiter', reporters: [['jest-jupiter/reporter', { xml: 'r.xml', metadata: ${metadata} }]] };`;
  const project = new Project('30', { 'a.test.js': IMPORTS + suite, 'jest.config.js': config });
  await project.command([]);
  const values = parseXml(project.read('r.xml'))
    .all('properties')
    .map(({ children }) => children.map(({ attributes }) => attributes.value));
  expect(values).toEqual([['SHOP-1'], ['SHOP-2', '2'], ['1'], ['SHOP-4'], ['SHOP-5']]);
});
