const { ESLint } = require('eslint');
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { EXPORTS } = require('./helpers/exports');
const { lintFix } = require('./helpers/lint');
const { blocksOf, FENCE, INTEGRATION, isForPostgres, PAGES, read, ROOT, snippet } = require('./helpers/manual');
const { POSTGRES_FILES } = require('./helpers/postgres-example');
const { Project } = require('./helpers/project');

const CONVERTING = 'docs/guides/converting-a-suite.md';

const headingsOf = (page) =>
  read(page)
    .replace(FENCE, '')
    .match(/(?<=^#+ ).*/gm);
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
/** GitHub numbers an anchor that repeats. */
const anchorsOf = (page) =>
  headingsOf(page)
    .map(anchorOf)
    .map((anchor, index, all) => (all.indexOf(anchor) < index ? `${anchor}-1` : anchor));
test("the snippets on PostgreSQL are that example's files, which test:compat runs", () => {
  const blocks = blocksOf(INTEGRATION).filter((block) => isForPostgres(INTEGRATION, block));
  expect(blocks).toHaveLength(2);
  for (const { name, text } of blocks) expect(text).toBe(POSTGRES_FILES[name]);
});

test.each(PAGES)('%s has no snippet that escapes being run, and no dead link', (page) => {
  expect(blocksOf(page).filter(({ language, name }) => /^[jt]s$/.test(language) && !name)).toEqual([]);
  for (const [, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect([target, existsSync(join(ROOT, target))]).toEqual([target, true]);
    if (anchor) expect(anchorsOf(target)).toContain(anchor);
  }
});

test('"Coming from JUnit" has an answer for each of JUnit\'s annotations', () => {
  const { names } = require('./data/junit/annotations.json');
  const answered = read('docs/guides/coming-from-junit.md')
    .match(/^\|.*?(?=\| +\S.*\|$)/gm)
    .join();
  const isContainer = (name) =>
    name === 'Extensions' || (names.includes(name.replace(/ies$/, 'y').replace(/s$/, '')) && name.endsWith('s'));
  expect(names.filter((name) => !isContainer(name) && !new RegExp(`@${name}\\b`).test(answered))).toEqual([]);
});

test("the README's output is real, and its commands work", async () => {
  const project = new Project(
    '30',
    Object.fromEntries(['jest.config.js', 'orders.test.js'].map((name) => [name, snippet('README.md', name)])),
  );
  const { stderr } = await project.start('jest/bin/jest.js', []).finished;
  expect(stderr).toContain(`\n${blocksOf('README.md').find(({ language }) => language === 'console').text}`);

  const codes = [];
  for (const [, line] of read('README.md').matchAll(/^npx jest-jupiter ([^#\n]*)/gm)) {
    codes.push((await project.command(line.trim().replaceAll("'", '').split(' '))).code);
  }
  // The audit finds the test that has had no database.
  expect(codes).toEqual([0, 0, 1]);
});

test('the fix makes of the suite in "Converting a suite" what the page shows', () => {
  expect(lintFix('prefer-condition', snippet(CONVERTING, 'before.test.js')).output).toBe(
    snippet(CONVERTING, 'after.test.js'),
  );
});

describe('the reference', () => {
  const pages = PAGES.filter((page) => page.startsWith('docs/reference/'));
  const headed = (within) => within.flatMap(headingsOf).flatMap((heading) => heading.match(/(?<=`)[\w-]+(?=`)/g) ?? []);
  const help = ['', 'plan', 'merge', 'audit'].map(require('../build/tools/cli/help').helpFor).join('');

  test.each([
    [
      'export',
      Object.values(EXPORTS)
        .flat()
        .filter((name) => name !== 'default'),
      pages,
    ],
    ['setting', require('../build/settings/validate').SETTING_NAMES, ['docs/reference/settings.md']],
    ['lint rule', Object.keys(require('../build/entries/eslint').rules), ['docs/reference/lint.md']],
  ])('has a heading for each %s, and its index a link', (_, names, within) => {
    expect(names.length).toBeGreaterThan(3);
    expect(names.filter((name) => !headed(within).includes(name))).toEqual([]);
    expect(names.filter((name) => !read('docs/reference/README.md').includes(`[\`${name}\`](`))).toEqual([]);
  });

  test('names each flag, and its variable', () => {
    const [command, settings] = ['command', 'settings'].map((name) => read(`docs/reference/${name}.md`));
    expect(help.match(/(?<=^ {2})(?:-D|--[\w-]+)/gm).filter((flag) => !command.includes(`\`${flag}`))).toEqual([]);
    expect(help.match(/JUPITER_\w+/g).filter((name) => !(command + settings).includes(name))).toEqual([]);
  });
});

test("the manual's ESLint config accepts annotations and keeps the other rules working", async () => {
  const module = {};
  new Function('module', 'require', blocksOf(CONVERTING).findLast(({ name }) => name === 'eslint.config.js').text)(
    module,
    require,
  );
  const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: module.exports });
  const rulesBrokenBy = async (body) => {
    const [{ messages }] = await eslint.lintText(`import { describe, tag, test } from 'jest-jupiter';\n${body}`, {
      filePath: 'a.test.js',
    });
    return messages.map(({ ruleId }) => ruleId);
  };
  expect(
    await rulesBrokenBy(`describe('a', [tag('x')], () => { test('b', [tag('y')], () => { expect(1).toBe(1); }); });`),
  ).toEqual([]);
  expect(await rulesBrokenBy(`test.only('b', [tag('y')], () => {});`)).toEqual([
    'jest/expect-expect',
    'jest/no-focused-tests',
  ]);
});

test("the recipe for Jenkins allows a shard's report with no test", () => {
  const guide = read('docs/guides/ci.md');
  expect(guide).toMatch(/^ +junit .*allowEmptyResults: true$/m);
});
