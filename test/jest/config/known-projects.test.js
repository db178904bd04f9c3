const fc = require('fast-check');
const { selectsTag } = require('../../../build/entries/config');
const { Project, VERSIONS } = require('../../helpers/project');
const { expression, NAMES, SEEDED } = require('../../helpers/tag-expressions');

const selects = (name, tags) => selectsTag(name, { testEnvironmentOptions: { jupiter: { tags } } });

test('selectsTag never rules out a tag that a selected test has', () =>
  fc.assert(
    fc.property(
      expression,
      fc.subarray(NAMES, { minLength: 1 }),
      ({ text, holds }, tags) => !holds(tags) || selects(tags[0], text),
    ),
    SEEDED,
  ));

test.each([
  ['', true],
  ['db', true],
  ['fast', true],
  ['!db', false],
  ['fast & !d*', false],
  ['none()', false],
])('with the filter %j, selectsTag("db") is %s', (tags, expected) => expect(selects('db', tags)).toBe(expected));

describe.each(VERSIONS)('selectsTag in a globalSetup, on Jest %s', (version) => {
  let project;
  beforeAll(() => {
    const setup = `require('./trace.cjs'); module.exports = () => trace('db ' + require('jest-jupiter/config').selectsTag('db'));`;
    const settings = { profiles: { quick: { tags: '!db' } } };
    project = new Project(
      version,
      { 'a.test.js': `test('a', () => {});`, 'setup.js': setup },
      { globalSetup: './setup.js', settings },
    );
  });

  test('follows the config', async () => {
    expect((await project.jest()).events).toEqual(['db true']);
  });

  test('follows a profile', async () => {
    expect((await project.jest([], { JUPITER_PROFILE: 'quick' })).events).toEqual(['db false']);
  });
});
