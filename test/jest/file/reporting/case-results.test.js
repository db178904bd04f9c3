const { IMPORTS, Project, VERSIONS } = require('../../../helpers/project');

const FILES = {
  'mine.js': `require('./trace.cjs'); module.exports = class { onTestCaseResult(_, { fullName, jupiter }) { trace(JSON.stringify([fullName, jupiter])); } };`,
  'a.test.js': `${IMPORTS} const sleep = require('node:timers/promises').setTimeout;
    test('plain', () => {});
    test('tagged', [tag('db'), xray({ key: () => 'SHOP-1' })], () => currentTest().attach('a.txt', 'hello'));
    test('aborts', () => abort('no printer'));
    test('flaky', [retry(1)], () => expect(currentTest().attempt).toBe(2));
    test('fails', [tag('db')], () => expect(1).toBe(2));
    test('disabled', [disabled('not yet')], () => {});
    describe('block', [tag('later')], () => { test.todo('todo'); });
    for (const [name, ms] of [['a', 20], ['b', 1], ['c', 1]]) test.concurrent('twin', [tag(name)], () => sleep(ms));`,
  'b.test.js': `/** @tags unit */ test('by docblock', () => {});`,
};

describe.each(
  VERSIONS.flatMap((version) => [
    [version, []],
    [version, ['--workers']],
  ]),
)('on Jest %s with %j', (version, args) => {
  let heard, list;
  beforeAll(async () => {
    const result = await new Project(version, FILES, { reporters: ['jest-jupiter/reporter', './mine.js'] }).jest(args);
    ({ list } = result);
    heard = result.events.map((line) => JSON.parse(line));
  });

  test('onTestCaseResult gets the field that the final result has, for each test that Jest tells it of', () => {
    const final = list
      .filter(({ title }) => title !== 'disabled')
      .map(({ fullName, jupiter = null }) => [fullName, jupiter]);
    expect(heard).toHaveLength(final.length);
    expect(heard).toEqual(expect.arrayContaining(final));
  });

  test('that includes reasons, attachments and the tags of a file', () => {
    expect(Object.fromEntries(heard)).toMatchObject({
      plain: null,
      aborts: { outcome: 'aborted', reason: 'no printer' },
      tagged: { properties: { test_key: 'SHOP-1' }, attachments: [{ name: 'a.txt' }] },
      'by docblock': { tags: ['unit'] },
    });
  });
});
