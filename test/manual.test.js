const { ESLint } = require('eslint');
const { execFile } = require('node:child_process');
const { existsSync, readdirSync, readFileSync, rmSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { install } = require('./helpers/install');
const { pageData } = require('./helpers/page-data');
const { POSTGRES_FILES } = require('./helpers/postgres-example');
const { failures, Project } = require('./helpers/project');

const ROOT = join(__dirname, '..');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const ARCHITECTURE = 'docs/architecture.md';
const INTEGRATION = 'docs/integration-tests.md';
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The fenced blocks of a page. A file's name follows the language, or is the first line. */
function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(([, language, title, text]) => ({
    language,
    name: title || /^\/\/ (\S+)\n/.exec(text)?.[1],
    text,
  }));
}

const snippet = (page, name) => blocksOf(page).find((block) => block.name === name).text;

test("the architecture page's examples compile as files of src", () => {
  const ts = require('typescript');
  const examples = new Map(
    blocksOf(ARCHITECTURE).flatMap(({ name, text }) => (name ? [[join(ROOT, 'src', name), text]] : [])),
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

test("the snippets on integration tests are the PostgreSQL example's files, which test:compat runs", () => {
  const blocks = blocksOf(INTEGRATION).filter(({ name }) => name);
  expect(blocks.map(({ name }) => name)).toEqual(['database.js', 'orders.test.js', 'vat.test.js']);
  for (const { name, text } of blocks) expect(text).toBe(POSTGRES_FILES[name]);
});

test.each(
  PAGES.filter((page) => ![ARCHITECTURE, INTEGRATION].includes(page) && blocksOf(page).some(({ name }) => name)),
)('the snippets of %s compile and run', async (page) => {
  const blocks = blocksOf(page).filter(({ name }) => name);
  const configs = blocks.filter(({ name }) => name === 'jest.config.js').map(({ text }) => text);

  const files = Object.fromEntries(blocks.map(({ name, text }) => [name, text]));
  const project = new Project('30', {
    'tsconfig.json': snippet('docs/setup.md', 'tsconfig.json'),
    ...files,
    'jest.config.js': '',
  });
  if (blocks.length === configs.length) project.write({ 'any.test.js': `test('a', () => {});` });
  if (files['my-environment.js'])
    project.write({ 'mine.test.js': `/** @jest-environment ./my-environment.js */ test('a', () => {});` });
  for (const config of configs.length > 0 ? configs : [snippet('docs/setup.md', 'jest.config.js')]) {
    project.write({ 'jest.config.js': config });
    const result = await project.jest();
    expect(failures(result)).toEqual([]);
    expect(result.code).toBe(0);
    for (const name of Object.keys(files).filter((each) => each.includes('.test.'))) {
      expect(result.files.map((file) => file.name)).toContain(project.path(name));
    }
  }
});

test.each(PAGES)('%s has no snippet that escapes that test, and no dead link', (page) => {
  expect(blocksOf(page).filter(({ language, name }) => /^[jt]s$/.test(language) && !name)).toEqual([]);
  for (const [, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect([target, existsSync(join(ROOT, target))]).toEqual([target, true]);
    if (anchor) expect(read(target).toLowerCase().replaceAll(' ', '-')).toContain(`#-${anchor}\n`);
  }
});

test('"Coming from JUnit" has an answer for each of JUnit\'s annotations', () => {
  const { names } = require('./data/junit/annotations.json');
  const answered = read('docs/coming-from-junit.md')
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
  const untimed = (text) => text.replace(/ \([\d.]+ m?s\)|(?<=Time:).*/g, '');
  const { stderr } = await project.start('jest/bin/jest.js', []).finished;
  expect(untimed(`$ npx jest\n${stderr}`)).toBe(
    untimed(blocksOf('README.md').find(({ language }) => language === 'console').text),
  );

  const codes = [];
  for (const [, line] of read('README.md').matchAll(/^npx jest-jupiter ([^#\n]*)/gm)) {
    codes.push((await project.command(line.trim().replaceAll("'", '').split(' '))).code);
  }
  // The audit finds the test that has had no database.
  expect(codes).toEqual([0, 0, 1]);
});

test("the README's example, saved as TypeScript as it says, compiles and runs", async () => {
  const readme = read('README.md');
  const [, packages] = /^npm install --save-dev (.*ts-jest.*)$/m.exec(readme);
  const wanted = packages.split(' ').map((word) => /^(.[^@]*)@?(.*)$/.exec(word).slice(1));
  install(
    'readme',
    Object.fromEntries(
      wanted.filter(([name]) => name !== 'jest-jupiter').map(([name, range]) => [name, range || 'latest']),
    ),
  );
  const [, firstLine] = /`(import .*?)` as its first/.exec(readme);
  const project = new Project('readme', {
    'jest.config.js': `module.exports = { ${/`(preset: '.*?\/ts')`/.exec(readme)[1]} };`,
    'tsconfig.json': snippet('README.md', 'tsconfig.json'),
    'orders.test.ts': snippet('README.md', 'orders.test.js').replace(/^const .*require.*/m, firstLine),
  });
  const { json, stderr } = await project.jest();
  expect(json).toMatchObject({ success: true, numPassedTests: 1, numPendingTests: 1 });
  expect(stderr).not.toMatch(/warn/i);
});

test("the manual's ESLint config accepts annotations and keeps the other rules working", async () => {
  const module = {};
  new Function('module', 'require', snippet('docs/setup.md', 'eslint.config.js'))(module, require);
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
    expect(all.stderr).toContain('✓ the stock service counts oak');
    expect(all.stderr).toContain('✓ a closed shop takes nothing');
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
});
