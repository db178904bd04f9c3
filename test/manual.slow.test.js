const { execFile } = require('node:child_process');
const { readFileSync, rmSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { install } = require('./helpers/install');
const { blocksOf, isForPostgres, PAGES, read, ROOT, snippet } = require('./helpers/manual');
const { pageData } = require('./helpers/page-data');
const { failures, Project } = require('./helpers/project');

const CONTRIBUTING = 'CONTRIBUTING.md';
const GETTING_STARTED = 'docs/guides/getting-started.md';
const SET_UP = 'docs/reference/set-up.md';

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
