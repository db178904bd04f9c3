const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { expectOwnDeadlines } = require('../helpers/concurrent-deadlines');
const { CHECKOUT, exactJest, install } = require('../helpers/install');
const { failures, Project, run } = require('../helpers/project');

/** One suite that touches each part of the product. It is valid as JavaScript and as TypeScript. */
const SUITE = `import { afterEach, expect } from '@jest/globals';
import * as jupiter from 'jest-jupiter';
import { describe, test } from 'jest-jupiter';

test('skipped', [jupiter.enabledOnNode({ max: 10 })], () => {});
describe('block', [jupiter.tag('t')], () => {
  afterEach(() => { expect(jupiter.currentTest().arguments).toHaveLength(1); });
  test('export', [jupiter.methodSource('./rows#rows')], (n) => { expect(n).toMatchSnapshot(); });
  test('csv', [jupiter.csvFileSource('./d.csv', { columns: { a: 'string' } })], (row) => { expect(row).toStrictEqual({ a: '€' }); });
});
test('flaky', [jupiter.retry(1), jupiter.inject(jupiter.tempDir)], () => { expect(jupiter.currentTest().attempt).toMatchSnapshot(); expect(jupiter.currentTest().attempt).toBe(2); });
test.concurrent('concurrent', [jupiter.valueSource(1, 2), jupiter.inject(jupiter.testContext)], async (n, context) => { await Promise.resolve(); expect(jupiter.currentTest().name).toBe(context.name); });
test.concurrent('plain', async () => { await Promise.resolve(); jupiter.abort(jupiter.currentTest().name); });
`;

/** In files of their own, since a fixture with a timeout changes how a file's tests are timed. */
const SHARING = {
  'fixtures.ts': `import { fixture } from 'jest-jupiter';
    import { rows } from './rows';
    export const server = fixture({ name: 'server', scope: 'run', setup({ onClose }) { onClose(() => console.error('server closed')); return { rows }; } });
    export const pool = fixture({ name: 'pool', scope: 'worker', setup: async ({ use }) => (await use(server)).rows });`,
  ...Object.fromEntries(
    ['c', 'd'].map((name) => [
      `${name}.test.ts`,
      `import { expect } from '@jest/globals';
      import { inject, resourceLock, test } from 'jest-jupiter';
      import { pool } from './fixtures';
      test('shared', [inject(pool), resourceLock('rows')], (rows) => { expect(rows).toEqual([7]); });`,
    ]),
  ),
};
const OUTCOMES = {
  skipped: 'disabled',
  'block export [1] 7': 'passed',
  'block csv [1] a = €': 'passed',
  flaky: 'passed',
  'concurrent [1] 1': 'passed',
  'concurrent [2] 2': 'passed',
  plain: 'aborted',
  shared: 'passed',
};
const ESM = { NODE_OPTIONS: '--experimental-vm-modules' };
const BABEL = {
  'babel.config.json': JSON.stringify({
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  }),
};
const BABEL_PACKAGES = { '@babel/preset-env': '7', '@babel/preset-typescript': '7' };
const tsconfig = (options) => ({
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, skipLibCheck: true, target: 'es2022', esModuleInterop: true, ...options },
  }),
});

async function expectToWork(name, config, { files, env, node } = {}) {
  const project = new Project(name, {
    'a.test.ts': SUITE,
    'b.test.ts': SUITE,
    ...SHARING,
    'rows.ts': 'export const rows: number[] = [7];',
    'd.csv': Buffer.from([0x61, 0x0a, 0x80]),
    'jest.config.cjs': `module.exports = ${typeof config === 'string' ? config : JSON.stringify(config)};`,
    ...files,
  });
  for (const args of [[], ['--workers']]) {
    const result = await project.jest(
      ['--ci=false', ...args],
      { JUPITER_XML: 'out.xml', ...env },
      { viaCommand: true, node },
    );
    expect(failures(result)).toEqual([]);
    expect([result.code, result.outcomes, result.reasons.plain]).toEqual([0, OUTCOMES, 'plain']);
    expect(result.stderr).toContain('a.test.ts:5  skipped');
    expect(project.read('__snapshots__/a.test.ts.snap')).toContain('exports[`flaky 1`] = `2`;');
    expect(project.read('out.xml')).toContain('tests="16"');
    expect(result.stderr.match(/server closed/g)).toHaveLength(1);
  }
}

describe.each([
  ['29.7', '5'],
  ['30', '5'],
  ['30', '6'],
])('ts-jest on Jest %s with TypeScript %s', (jest, typescript) => {
  const name = `ts-${jest}-${typescript}`;
  beforeAll(() => void install(name, { jest, typescript, 'ts-jest': '29' }));

  test('as CommonJS', () =>
    expectToWork(name, { preset: 'jest-jupiter/ts' }, { files: tsconfig({ module: 'commonjs' }) }));

  test('with no tsconfig', () => expectToWork(name, { preset: 'jest-jupiter/ts' }));

  test('as ES modules', () => {
    const files = {
      'package.json': '{"type":"module"}',
      ...tsconfig({ module: 'esnext', moduleResolution: 'bundler' }),
    };
    return expectToWork(name, { preset: 'jest-jupiter/ts-esm' }, { files, env: ESM });
  });

  test('as another preset, through withJupiter', () =>
    expectToWork(name, `require('jest-jupiter/config').withJupiter({ preset: 'ts-jest' })`, {
      files: tsconfig({ module: 'commonjs' }),
    }));
});

test('SWC with TypeScript 7, whose compiler accepts our types', async () => {
  install('swc', { jest: '30', typescript: '7', '@swc/core': '1', '@swc/jest': '0.2' });
  await expectToWork('swc', { preset: 'jest-jupiter', transform: { '\\.ts$': '@swc/jest' } });
  const source = require('node:fs').readFileSync(join(__dirname, '../types/inference.ts'), 'utf8');
  const project = new Project('swc', { 'a.ts': source, ...tsconfig({ module: 'node16', noEmit: true }) });
  expect(await project.start('typescript/bin/tsc', []).finished).toMatchObject({ stdout: '', code: 0 });
  expect((await run('swc', '', { preset: 'jest-jupiter/ts' })).stderr).toContain('does not work with TypeScript 7');
});

// Circus changed how it runs concurrent tests in 30.2, and later how it tells them apart and undoes snapshots.
describe.each(['30.0.0', '30.2.0'])('on Jest %s', (version) => {
  beforeAll(() => void install(version, { ...exactJest(version), ...BABEL_PACKAGES }));

  test('Babel', () => expectToWork(version, { preset: 'jest-jupiter' }, { files: BABEL }));

  test('each concurrent test goes by its own deadline', () => expectOwnDeadlines(version));

  test("a concurrent test's stray rejection is retried, and does not reach the test beside it", async () => {
    const suite = `const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      test.concurrent('a', [retry(1)], async () => { await sleep(5); if (currentTest().attempt === 1) Promise.reject(new Error('stray')); await sleep(20); });
      test.concurrent('b', [tag('t')], () => sleep(100));`;
    const { outcomes, tests } = await run(version, suite);
    expect([outcomes, tests.a.jupiter.flaky]).toEqual([{ a: 'passed', b: 'passed' }, true]);
  });

  test('concurrent tests that Jest retries each keep their own output', async () => {
    const suite = `jest.retryTimes(1);
      for (const name of ['a', 'b']) { let n = 0; test.concurrent(name, async () => { await null; console.log(name + ++n); expect(n).toBe(2); }); }`;
    const project = new Project(version, { 'a.test.js': suite });
    await project.command(['--capture-output', '--report-json=r.json']);
    const [{ tests }] = JSON.parse(project.read('r.json')).files;
    expect(tests.map(({ output }) => output.map(({ text }) => text).join(''))).toEqual(['a1\na2\n', 'b1\nb2\n']);
  });
});

test.each(['29.7', '30'])('pnpm with no hoisting, on Jest %s', async (jest) => {
  const tools = install('pnpm-itself', { pnpm: '10' });
  const pnpm = `"${process.execPath}" "${join(tools, 'node_modules/pnpm/bin/pnpm.cjs')}" install --no-lockfile --config.hoist=false`;
  install(`pnpm-${jest}`, { jest, '@jest/globals': jest, ...BABEL_PACKAGES }, pnpm);
  await expectToWork(`pnpm-${jest}`, { preset: 'jest-jupiter' }, { files: BABEL });
  await expectToWork(
    `pnpm-${jest}`,
    { preset: 'jest-jupiter', testEnvironment: 'jest-jupiter/environment' },
    { files: BABEL },
  );
});

describe.each(['20', '22', '24'])('Node %s', (version) => {
  test.each(['29.7', '30'])('with Jest %s, as CommonJS and as ES modules', async (jest) => {
    const binaries = `node-${process.platform}-${process.arch}`;
    const name = `node-${version}-${jest}`;
    const node = join(
      install(name, { jest, [binaries]: version, typescript: '6', 'ts-jest': '29' }),
      'node_modules',
      binaries,
      'bin/node',
    );
    await expectToWork(name, { preset: 'jest-jupiter/ts' }, { files: tsconfig({ module: 'commonjs' }), node });
    await expectToWork(
      name,
      { preset: 'jest-jupiter/ts-esm' },
      { files: tsconfig({ module: 'esnext', moduleResolution: 'bundler' }), env: ESM, node },
    );
  });
});

test('an install from a git URL builds the last commit', async () => {
  install('git', { jest: '30', 'jest-jupiter': `git+${pathToFileURL(CHECKOUT)}`, ...BABEL_PACKAGES });
  await expectToWork('git', { preset: 'jest-jupiter' }, { files: BABEL });
});

test('an unsupported Jest stops with one message', async () => {
  install('28', { jest: '28' }, 'npm install --no-package-lock --legacy-peer-deps');
  const { code, stderr } = await run('28', {
    'a.test.js': `test('a', () => {});`,
    'b.test.js': `test('b', () => {});`,
  });
  expect(code).toBe(1);
  expect(stderr.match(/Jest 28\S+ is not supported. Install Jest 29.7 or 30/g)).toHaveLength(1);
});

test('jest-editor-support finds annotated tests and blocks', () => {
  const { parse } = createRequire(join(install('editor', { jest: '30', 'jest-editor-support': '31' }), 'package.json'))(
    'jest-editor-support',
  );
  const { itBlocks, describeBlocks } = parse('a.test.ts', SUITE);
  expect(describeBlocks.map(({ name }) => name)).toEqual(['block']);
  expect(itBlocks.map(({ name }) => name)).toEqual(['skipped', 'export', 'csv', 'flaky', 'concurrent', 'plain']);
});
