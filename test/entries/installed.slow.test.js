// The packed package, as each kind of project loads it.
const { failures, IMPORTS, run, VERSIONS } = require('../helpers/project');
const { BODY, JSDOM, OUTCOMES, ROWS } = require('../helpers/sample-suite');

const ESM_IMPORTS = IMPORTS.replace(/^const (.*) = require\((.*)\)/, 'import $1 from $2');
const ESM_FLAG = { NODE_OPTIONS: '--experimental-vm-modules --no-warnings' };

describe.each(VERSIONS)('the packed package on Jest %s', (version) => {
  describe.each([
    ['in band', []],
    ['with workers', ['--workers']],
  ])('%s, under node and jsdom,', (_, args) => {
    let result;
    beforeAll(async () => {
      const files = {
        'a.test.js': `${IMPORTS}${BODY} afterAll(() => trace(process.pid));`,
        'b.test.js': JSDOM,
        'rows.js': ROWS,
      };
      result = await run(version, files, { args });
    });

    test('fails nothing', () => {
      expect(failures(result)).toEqual([]);
    });

    test("runs the tests in Jest's own process only when in band", () => {
      expect(result.events[0] === String(result.child.pid)).toBe(args.length === 0);
    });

    test('gives each test the same outcome in both environments', () => {
      expect(result.list.map(({ jupiter, status }) => jupiter?.outcome ?? status)).toEqual([
        ...Object.values(OUTCOMES),
        ...Object.values(OUTCOMES),
      ]);
    });

    test('shows Jest a disabled test as pending, under its own title', () => {
      expect(result.tests.skipped).toMatchObject({ status: 'pending', title: 'skipped' });
    });

    test('gives a disabled test its reason, condition, tags and location', () => {
      expect(result.tests.skipped.jupiter).toEqual({
        outcome: 'disabled',
        reason: expect.stringMatching(/^needs aix; this is \w+$/),
        condition: 'enabledOnOs',
        tags: ['t'],
        location: { file: 'b.test.js', line: 2 },
      });
    });

    test('adds nothing to the result of a plain test', () => {
      expect(result.tests.plain).not.toHaveProperty('jupiter');
    });

    test('has Jest count the passed and the skipped tests', () => {
      expect(result.json).toMatchObject({ success: true, numPassedTests: 6, numPendingTests: 4 });
    });
  });

  describe('as native ESM', () => {
    let result;
    beforeAll(async () => {
      const files = {
        'package.json': '{"type":"module"}',
        'jest.config.js': `import { withJupiter } from 'jest-jupiter/config'; export default withJupiter({ transform: {} });`,
        'a.test.js': `${ESM_IMPORTS}import { evaluate } from 'jest-jupiter/testkit';${BODY} afterAll(() => evaluate([]));`,
        'rows.js': 'export const rows = await Promise.resolve([7]); export const yes = true;',
      };
      result = await run(version, files, { env: ESM_FLAG });
    });

    test('fails nothing', () => {
      expect(failures(result)).toEqual([]);
    });

    test('gives each test its outcome', () => {
      expect(result.outcomes).toEqual(OUTCOMES);
    });

    test('gives the line of a skipped test in the summary', () => {
      expect(result.stderr).toContain('a.test.js:2  skipped');
    });
  });

  describe.each([
    ['ts', 'commonjs', {}],
    ['ts-esm', 'esnext', ESM_FLAG],
  ])('with the %s preset', (preset, module, env) => {
    let result;
    beforeAll(async () => {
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
      result = await run(version, files, { env });
    });

    test('fails nothing', () => {
      expect(failures(result)).toEqual([]);
    });

    test('compiles the tests, and the exports that they name', () => {
      expect(result.outcomes).toEqual({ skipped: 'disabled', 'n [1] 7': 'passed' });
    });

    test('gives lines of the source', () => {
      expect(result.tests.skipped.jupiter.location).toEqual({ file: 'a.test.ts', line: 6 });
    });
  });

  describe('without the preset', () => {
    let stderr, code;
    beforeAll(async () => {
      ({ stderr, code } = await run(version, {
        'jest.config.json': '{}',
        'a.test.js': `${IMPORTS}\ntest('a', [tag('x')], () => {});`,
      }));
    });

    test('fails the run', () => {
      expect(code).toBe(1);
    });

    test('points to the first test, and gives the fix', () => {
      expect(stderr).toMatch(/Add preset: 'jest-jupiter'[^]*> 2 \| test\('a'/);
    });
  });
});
