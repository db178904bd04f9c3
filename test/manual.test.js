const { ESLint } = require('eslint');
const { execFile } = require('node:child_process');
const { existsSync, readdirSync, readFileSync, rmSync } = require('node:fs');
const { dirname, join, sep } = require('node:path');
const { EXPORTS } = require('./helpers/exports');
const { install } = require('./helpers/install');
const { lintFix } = require('./helpers/lint');
const { pageData } = require('./helpers/page-data');
const { POSTGRES_FILES } = require('./helpers/postgres-example');
const { failures, IMPORTS, Project } = require('./helpers/project');

const ROOT = join(__dirname, '..');
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'ARCHITECTURE.md',
  'bench/README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(sep, '/')}`),
];
const CONTRIBUTING = 'CONTRIBUTING.md';
const CONVERTING = 'docs/guides/converting-a-suite.md';
const GETTING_STARTED = 'docs/guides/getting-started.md';
const INTEGRATION = 'docs/guides/integration-tests.md';
const SET_UP = 'docs/reference/set-up.md';
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

const FENCE = /^```(\w+) ?(.*)\n([^]*?)^```/gm;

/** The fenced blocks of a page. A file's name follows the language, or is the first line. An `example` has no name or imports. */
function blocksOf(page) {
  return [...read(page).matchAll(FENCE)].map(([, language, title, text], index) =>
    title === 'example'
      ? { language, name: `example-${index}.test.js`, text: IMPORTS + text }
      : { language, name: title || /^\/\/ (\S+)\n/.exec(text)?.[1], text },
  );
}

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
const isForPostgres = (page, { name }) => page === INTEGRATION && name in POSTGRES_FILES;

const snippet = (page, name) => blocksOf(page).find((block) => block.name === name).text;

test("the contributor's examples compile as files of src", () => {
  const ts = require('typescript');
  const examples = new Map(
    blocksOf(CONTRIBUTING).flatMap(({ name, text }) => (name ? [[join(ROOT, 'src', name), text]] : [])),
  );
  const config = JSON.parse(read('tsconfig.json'));
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => examples.get(join(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...examples.keys()], options, host);
  const problems = program
    .getRootFileNames()
    .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)));
  expect([examples.size, problems.map(({ messageText }) => messageText)]).toEqual([2, []]);
});

test("the snippets on PostgreSQL are that example's files, which test:compat runs", () => {
  const blocks = blocksOf(INTEGRATION).filter((block) => isForPostgres(INTEGRATION, block));
  expect(blocks).toHaveLength(2);
  for (const { name, text } of blocks) expect(text).toBe(POSTGRES_FILES[name]);
});

test.each(PAGES.filter((page) => page !== CONTRIBUTING && blocksOf(page).some(({ name }) => name)))(
  'the snippets of %s compile and run',
  async (page) => {
    const blocks = blocksOf(page).filter((block) => block.name && !isForPostgres(page, block));
    const configs = blocks.filter(({ name }) => name === 'jest.config.js').map(({ text }) => text);

    const files = Object.fromEntries(blocks.map(({ name, text }) => [name, text]));
    const project = new Project('30', {
      'tsconfig.json': snippet(SET_UP, 'tsconfig.json'),
      ...files,
      'jest.config.js': '',
    });
    if (blocks.length === configs.length) project.write({ 'any.test.js': `test('a', () => {});` });
    if (files['my-environment.js'])
      project.write({ 'mine.test.js': `/** @jest-environment ./my-environment.js */ test('a', () => {});` });
    const hasTypeScript = Object.keys(files).some((name) => name.endsWith('.ts'));
    const readersConfig = snippet(hasTypeScript ? SET_UP : 'README.md', 'jest.config.js');
    for (const config of configs.length > 0 ? configs : [readersConfig]) {
      project.write({ 'jest.config.js': config });
      const result = await project.jest();
      expect(failures(result)).toEqual([]);
      expect(result.code).toBe(0);
      for (const name of Object.keys(files).filter((each) => each.includes('.test.'))) {
        expect(result.files.map((file) => file.name)).toContain(project.path(name));
      }
    }
  },
);

test.each(PAGES)('%s has no snippet that escapes that test, and no dead link', (page) => {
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

test('the first example of "Getting started", saved as TypeScript as it says, compiles and runs', async () => {
  const guide = read(GETTING_STARTED);
  const [, packages] = /^npm install --save-dev (.*ts-jest.*)$/m.exec(guide);
  const wanted = packages.split(' ').map((word) => /^(.[^@]*)@?(.*)$/.exec(word).slice(1));
  install(
    'readme',
    Object.fromEntries(
      wanted.filter(([name]) => name !== 'jest-jupiter').map(([name, range]) => [name, range || 'latest']),
    ),
  );
  const project = new Project('readme', {
    'jest.config.js': `module.exports = { ${/`(preset: '.*?\/ts')`/.exec(guide)[1]} };`,
    'tsconfig.json': snippet(GETTING_STARTED, 'tsconfig.json'),
    'first.test.ts': snippet(GETTING_STARTED, 'first.test.js').replace(
      /^const (.*) = require\((.*)\)/m,
      'import $1 from $2',
    ),
  });
  const { json, stderr } = await project.jest();
  expect(json).toMatchObject({ success: true, numPassedTests: 2, numPendingTests: 1 });
  expect(stderr).not.toMatch(/warn/i);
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

describe('the examples', () => {
  const node = (...args) =>
    new Promise((resolve) => {
      const options = { cwd: ROOT, env: { PATH: process.env.PATH } };
      execFile(process.execPath, args, options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      );
    });
  const demo = (...flags) => node('build/entries/bin.js', '--config', 'examples/jest.config.js', ...flags);

  test('run, with reasons and cases, and the check-in profile runs fewer', async () => {
    const all = await demo();
    expect(all).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/needs the mail service \(127.0.0.1:\d+ is not reachable/),
    });
    expect(all.stderr).toContain('✓ [1] region = DE, net = 100, gross = 119');
    expect(all.stderr).not.toContain('a tag filter cannot find');
    expect(all.stderr).toContain('✓ the stock service counts oak');
    expect(all.stderr).toContain('✓ a closed shop takes nothing');
    expect(all.stderr).toMatch(/\[2\] in a file\n +✓ writes a sale down.*\n +when the card is declined\n +✓/);
    expect(all.stderr.match(/a store in .*\n +✓ starts empty/g)).toHaveLength(2);

    const quick = await demo('--profile', 'check-in', '-Dserver.strategy=http');
    expect(quick).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/service|repetition/) });
    const nightly = await demo('--profile', 'nightly', 'pricing');
    expect(nightly).toMatchObject({ code: 0, stderr: expect.stringContaining('✓ repetition 200 of 200') });
  });

  test('the audit of the matrix finds the one test that ran nowhere, and ends with the path of its page', async () => {
    const { code, stdout } = await node('examples/matrix/run.js');
    const path = stdout.trimEnd().split('\n').at(-1);
    expect(pageData(readFileSync(path, 'utf8')).hosts).toHaveLength(3);
    rmSync(dirname(path), { recursive: true });
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /green\n\nshortcuts.test.js:\d+ {2}ends in S on Windows with Node 24\n[^]*1 of 3 tests ran nowhere/,
    );
  });

  test('two shards pass a threshold that neither reaches alone, and are then cut by their timings', async () => {
    const { code, stdout } = await node('examples/matrix/shards.js');
    expect([code, stdout.match(/Functions +: 100%|The run passed/g).length]).toEqual([0, 4]);
    expect(stdout).toMatch(/"format": "jest-jupiter-timings"[^]*"rounding.test.js": \d+/);
  });
});

test("the recipe for Jenkins allows a shard's report with no test", () => {
  const guide = require('node:fs').readFileSync(require.resolve('../docs/guides/ci.md'), 'utf8');
  expect(guide).toMatch(/^ +junit .*allowEmptyResults: true$/m);
});
