// What a later Jest might do, tried on a copy of today's.
const { linkSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { HOME } = require('../../helpers/install');
const { failures, IMPORTS, Project } = require('../../helpers/project');

const [ORIGINAL, COPY] = ['30', 'changed'].map((name) => join(HOME, name, 'node_modules'));
const MAIN = 'jest-circus/build/jestAdapterInit.js';
const RUNNER = 'jest-circus/build/runner.js';

function linkAll(from, to) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.isDirectory()) linkAll(join(from, entry.name), join(to, entry.name));
    else if (entry.isFile()) linkSync(join(from, entry.name), join(to, entry.name));
  }
}

/** Written as a new file, since the old one is a link to the original. */
function write(name, change = (text) => text) {
  rmSync(join(COPY, name));
  writeFileSync(join(COPY, name), change(readFileSync(join(ORIGINAL, name), 'utf8')));
}

async function runWith(name, from, to, source) {
  write(name, (text) => {
    expect(text).toContain(from);
    return text.replace(from, to);
  });
  const result = await new Project('changed', { 'a.test.js': IMPORTS + source }).jest(['--no-cache']);
  write(name);
  return result;
}

beforeAll(() => {
  rmSync(join(HOME, 'changed'), { recursive: true, force: true });
  linkAll(ORIGINAL, COPY);
  mkdirSync(join(HOME, 'changed/projects'));
  write('jest-runtime/package.json', (text) => JSON.stringify({ ...JSON.parse(text), version: '30.99.0' }));
});

const HOOKED = `beforeEach(async () => { await new Promise((resolve) => setTimeout(resolve, 20)); trace('hook'); });
  test('a', [inject(tempDir)], () => trace('test'));`;

test('a Jest that is newer than any that was tried runs, with no word', async () => {
  expect(await runWith(MAIN, 'use strict', 'use strict', HOOKED)).toMatchObject({
    code: 0,
    events: ['hook', 'test'],
    stderr: expect.not.stringContaining('30.99'),
  });
});

test('the run stays right when the hook that resets mocks is added only where it is needed', async () => {
  const { code, events } = await runWith(
    RUNNER,
    'globals.beforeEach(',
    'if (config.resetMocks) globals.beforeEach(',
    HOOKED,
  );
  expect([code, events]).toEqual([0, ['hook', 'test']]);
});

test.each([
  [
    'concurrent tests get each-hooks',
    'if (test.concurrent) {',
    'if (false) {',
    HOOKED,
    'each-hooks are run for a test',
  ],
  [
    'the mode of a test is ignored',
    "test.mode === 'skip' || hasFocusedTests",
    'hasFocusedTests',
    `test('a', [disabled()], () => {});`,
    'marked as skipped is run',
  ],
  [
    'results are sorted',
    'testResults: makeTestResults(describeBlock)',
    'testResults: makeTestResults(describeBlock).reverse()',
    `test('a', [disabled()], () => {}); test('b', () => {});`,
    'not in the order',
  ],
  [
    'time limits use another timer',
    'timeoutID = setTimeout(',
    'timeoutID = globalThis.setTimeout(',
    `test('a', () => getFixture(fixture({ name: 'slow', timeout: 9000, setup: () => new Promise((resolve) => setTimeout(resolve, 300)) })), 50);`,
    'can no longer be left out',
  ],
])('the run fails with our message, which names the version, when %s', async (_, from, to, source, message) => {
  const result = await runWith(MAIN, from, to, source);
  expect([result.code, result.stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`on Jest 30\\.99\\.0, .*${message}.*last tried with Jest 30\\.`)),
  ]);
  expect(failures(result)).not.toEqual([]);
});
