const { failures, IMPORTS, Project, run, VERSIONS } = require('../support/project');

const BODY = `
test('skipped', [enabledOnOs('aix'), tag('t')], () => {});
test('cases', [methodSource(async () => [[1, 2]])], (a, b) => expect(a + 1).toBe(b));
test('by export', [methodSource('./rows#rows'), enabledIf('./rows#yes')], (n) => expect(n).toBe(7));
test('aborted', () => assumeTrue(false, 'not today'));
test('plain', () => expect(currentTest().name).toBe('plain'));`;
const OUTCOMES = {
  skipped: 'disabled',
  'cases [1] 1, 2': 'passed',
  'by export [1] 7': 'passed',
  aborted: 'aborted',
  plain: 'passed',
};
const ROWS = 'exports.rows = () => [7]; exports.yes = async () => true;';
const ESM_IMPORTS = IMPORTS.replace(/^const (.*) = require\((.*)\)/, 'import $1 from $2');
const ESM_FLAG = { NODE_OPTIONS: '--experimental-vm-modules --no-warnings' };
const JSDOM = `/** @jest-environment jsdom */${IMPORTS}${BODY} afterAll(() => expect(document.title).toBe(''));`;

describe.each(VERSIONS)('the packed package on Jest %s', (version) => {
  test.each([
    ['in band', []],
    ['with workers', ['--workers']],
  ])('runs %s, under node and jsdom', async (_, args) => {
    const files = {
      'a.test.js': `${IMPORTS}${BODY} afterAll(() => trace(process.pid));`,
      'b.test.js': JSDOM,
      'rows.js': ROWS,
    };
    const result = await run(version, files, { args });
    expect(failures(result)).toEqual([]);
    expect(result.events[0] === String(result.child.pid)).toBe(args.length === 0);
    expect(result.list.map(({ jupiter, status }) => jupiter?.outcome ?? status)).toEqual([
      ...Object.values(OUTCOMES),
      ...Object.values(OUTCOMES),
    ]);
    expect(result.tests.skipped).toMatchObject({ status: 'pending', title: 'skipped' });
    expect(result.tests.skipped.jupiter).toEqual({
      outcome: 'disabled',
      reason: expect.stringMatching(/^needs aix; this is \w+$/),
      condition: 'enabledOnOs',
      tags: ['t'],
      location: { file: 'b.test.js', line: 2 },
    });
    expect(result.tests.plain).not.toHaveProperty('jupiter');
    expect(result.json).toMatchObject({ success: true, numPassedTests: 6, numPendingTests: 4 });
  });

  test('runs as native ESM', async () => {
    const files = {
      'package.json': '{"type":"module"}',
      'jest.config.js': `import { withJupiter } from 'jest-jupiter/config'; export default withJupiter({ transform: {} });`,
      'a.test.js': `${ESM_IMPORTS}import { evaluate } from 'jest-jupiter/testkit';${BODY} afterAll(() => evaluate([]));`,
      'rows.js': 'export const rows = await Promise.resolve([7]); export const yes = true;',
    };
    const result = await run(version, files, { env: ESM_FLAG });
    expect(failures(result)).toEqual([]);
    expect(result.outcomes).toEqual(OUTCOMES);
    expect(result.stderr).toContain('a.test.js:2  skipped');
  });

  test.each([
    ['ts', 'commonjs', {}],
    ['ts-esm', 'esnext', ESM_FLAG],
  ])('the %s preset compiles tests and exports, and gives lines of the source', async (preset, module, env) => {
    const files = {
      'jest.config.json': JSON.stringify({ preset: `jest-jupiter/${preset}` }),
      'tsconfig.json': JSON.stringify({
        compilerOptions: {
          strict: true,
          skipLibCheck: true,
          esModuleInterop: true,
          target: 'es2022',
          module,
          ...(preset === 'ts-esm' && { moduleResolution: 'bundler' }),
        },
      }),
      'rows.ts': 'export const rows: number[] = [7];',
      'a.test.ts': `import { expect } from '@jest/globals';
        import { disabled, methodSource, test } from 'jest-jupiter';
        interface Erased {
          by: 'the compiler';
        }
        test('skipped', [disabled('why')], () => {});
        test('n', [methodSource<number>('./rows#rows')], (n) => expect(n.toFixed(1)).toBe('7.0'));`,
    };
    const result = await run(version, files, { env });
    expect(failures(result)).toEqual([]);
    expect(result.outcomes).toEqual({ skipped: 'disabled', 'n [1] 7': 'passed' });
    expect(result.tests.skipped.jupiter.location).toEqual({ file: 'a.test.ts', line: 6 });
  });

  test('an environment alone does the same, and says why on the console', async () => {
    const files = {
      'jest.config.json': JSON.stringify({
        transform: {},
        testEnvironment: 'jest-jupiter/environment',
        verbose: false,
      }),
      'a.test.js': IMPORTS + BODY,
      'b.test.js': JSDOM.replace('jsdom', 'jest-jupiter/environment-jsdom'),
      'c.test.js': `${IMPORTS} test('only one', [disabled('all of it')], () => {});`,
      'rows.js': ROWS,
    };
    const { json, stderr } = await run(version, files);
    expect(json).toMatchObject({ success: true, numPassedTests: 6, numPendingTests: 5 });
    expect(stderr.match(/Skipped "aborted": not today/g)).toHaveLength(2);
    expect(stderr).toContain('Skipped "only one": all of it');
  });

  test.each([
    ['the runner', 'Base', { preset: 'jest-jupiter' }],
    ['the mixin', 'withJupiterEnvironment(Base)', {}],
    ['both', 'withJupiterEnvironment(withJupiterEnvironment(Base))', { preset: 'jest-jupiter' }],
  ])("an environment's own handler hears each step once, with %s", async (_, exported, config) => {
    const files = {
      'jest.config.json': JSON.stringify({ transform: {}, testEnvironment: './env.js', ...config }),
      'env.js': `require('./trace.cjs');
        const { withJupiterEnvironment } = require('jest-jupiter/environment');
        class Base extends require('jest-environment-node').TestEnvironment {
          async handleTestEvent({ name, test, hook }) {
            this.global.trace ??= trace;
            if (test && hook?.type !== 'beforeEach' && name !== 'test_started') trace(name + ' ' + test.name);
          }
        }
        module.exports = ${exported};`,
      'a.test.js': `${IMPORTS} afterEach(() => {});
        test('a', [extendWith({ name: 'x', beforeEach: () => trace('extension') })], () => { throw new Error('no'); });`,
    };
    const { events } = await run(version, files);
    expect(events).toEqual([
      'test_start a',
      'extension',
      'test_fn_start a',
      'test_fn_failure a',
      'hook_success a',
      'test_done a',
    ]);
  });

  test('without the preset, the error is at the first test and gives the fix', async () => {
    const { stderr, code } = await run(version, {
      'jest.config.json': '{}',
      'a.test.js': `${IMPORTS}\ntest('a', [tag('x')], () => {});`,
    });
    expect(code).toBe(1);
    expect(stderr).toMatch(/Add preset: 'jest-jupiter'[^]*> 2 \| test\('a'/);
  });
});

test('withJupiter keeps what another preset and the config bring', async () => {
  const project = new Project('30', {
    'other/jest-preset.js': `module.exports = { transform: {}, reporters: ['summary', '<rootDir>/mine.js'], testEnvironment: 'jsdom', testEnvironmentOptions: { url: 'https://shop.example/' } };`,
    'mine.js': `module.exports = class { onTestResult(_, { testResults }) { console.log('mine: ' + testResults[1].jupiter.outcome); } };`,
    'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter(async () => ({ preset: './other/jest-preset.js' }), { tags: '!b' });`,
    'a.test.js': `${IMPORTS} test('a', () => expect(location.host).toBe('shop.example')); test('b', [tag('b')], () => {});`,
  });
  const result = await project.jest();
  expect(result.outcomes).toEqual({ a: 'passed', b: 'deselected' });
  expect(result.stdout).toContain('mine: deselected');
});

test("another reporter hears of each case's start and end", async () => {
  const files = {
    'mine.js': `require('./trace.cjs'); module.exports = class { onTestCaseStart(_, { title }) { trace('start ' + title); } onTestCaseResult(_, { status }) { trace(status); } };`,
    'a.test.js': `${IMPORTS} test('a', [valueSource(1)], () => {});`,
  };
  const { events } = await run('30', files, { reporters: ['default', 'jest-jupiter/reporter', './mine.js'] });
  expect(events).toEqual(['start [1] 1', 'passed']);
});

test('the ts preset explains TypeScript 7', async () => {
  const files = { 'node_modules/typescript/package.json': '{"version":"7.0.0"}', 'a.test.ts': '' };
  const { stderr, code } = await run('30', files, { preset: 'jest-jupiter/ts' });
  expect(code).toBe(1);
  expect(stderr).toMatch(/does not work with TypeScript 7.0.0.*typescript@6.*@swc\/jest/);
});
