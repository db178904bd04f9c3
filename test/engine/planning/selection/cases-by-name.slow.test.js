const { Project, VERSIONS } = require('../../../helpers/project');

const SUITE = `
      describe('block', () => {
        test('name', [valueSource('a', 'b')], (x) => trace(x));
        test('other', [methodSource(() => (trace('other source'), [1]))], () => trace('other'));
      });
      describe('outer', [valueSource(1, 2)], (n) => { test('inner', () => trace('inner ' + n)); });`;

describe.each(VERSIONS)('-t on Jest %s', (version) => {
  test.each([
    ['the name of a test runs all its cases', '^block name$', ['a', 'b']],
    ['the full name of a case runs it, and asks no other source', '^block name \\[2\\] b$', ['b']],
    ['the title of a case alone runs it, after asking every source', '\\[2\\] b', ['other source', 'b']],
    ['the written name of a test runs it in every case of its block', '^outer inner$', ['inner 1', 'inner 2']],
  ])('%s', async (_, pattern, events) => {
    expect((await new Project(version, SUITE).jest(['-t', pattern])).events).toEqual(events);
  });
});

describe.each(VERSIONS)('on Jest %s, a pattern that is literally a name', (version) => {
  const project = new Project(version, {
    'a.test.js': `const { describe, extendWith, test, valueSource } = require('jest-jupiter');
      describe('a/b (c)', () => test('renders', [valueSource('oak', 'elm+')], (word) => trace(word)));
      const grown = extendWith({ name: 'grown', transform: (all) => all.length === 1 ? [...all, valueSource('ash', 'yew')] : all });
      test('grows', [grown], (word) => trace(word));
      test('plain [1]', () => trace('plain'));`,
  });

  test.each([
    ['^a/b (c) renders [1] oak$', ['oak']],
    ['a/b (c) › renders › [2] elm+', ['elm+']],
    ['[1] oak', ['oak']],
    ['^a/b (c) renders [1] oa$', []],
    ['^grows [2] yew$', ['yew']],
    ['^plain [1]$', []],
  ])('%s runs %j', async (pattern, events) => {
    expect((await project.jest(['-t', pattern])).events).toEqual(events);
  });
});
