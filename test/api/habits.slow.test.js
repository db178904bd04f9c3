// What people write who know Vitest, Playwright or pytest, or who slip. Each must be met with what to write instead.
const { failures, IMPORTS, Project, run, VERSIONS } = require('../helpers/project');

const PASSWORD = 'pw5';
const DATABASE_URL = `postgres://shop:${PASSWORD}@127.0.0.1:1/shop`;

/** These fail their file. */
const HABITS = [
  [`${IMPORTS} test('a', { timeout: 9, retry: 2 }, () => {});`, 'Write test(name, [timeout(9), retry(2)], fn).'],
  [`${IMPORTS} describe('a', { tag: ['@db'] }, () => {});`, 'Write describe(name, [tag("db")], fn).'],
  [`test('a', { timeout: 9 }, () => {});`, 'Write test(name, [timeout(ms), retry(times)], fn)'],
  [`${IMPORTS} test.skipIf(true)('a', () => {});`, 'Write test(name, [disabledIf(!!condition)], fn)'],
  [`describe('a', () => { it.runIf(true)('a', () => {}); });`, 'Write test(name, [enabledIf(!!condition)], fn)'],
  [`describe.skipIf(true)('a', () => {});`, 'Write describe(name, [disabledIf(!!condition)], fn), with describe from'],
  [`test.fails('a', () => {});`, 'Write test(name, [expectedToFail()], fn)'],
  [`const { beforeEach } = require('jest-jupiter'); beforeEach(() => {});`, "import them from '@jest/globals'"],
  [`${IMPORTS} test('a', ['slow'], () => {});`, 'For a tag, write tag(...).'],
  [`${IMPORTS} test.for([1])('a', () => {});`, 'Write test(name, [valueSource(...rows)], fn)'],
  [`const { test: base } = require('jest-jupiter'); base.extend({});`, 'with fixture({ name, setup })'],
  [
    `it('a', [require('jest-jupiter').tag('a')], () => {});`,
    "tag(...), which needs the test or describe of 'jest-jupiter'",
  ],
  [`${IMPORTS} enabledIfEnv(process.env.NOT_SET);`, "Write the name in quotes, as in enabledIfEnv('CI')."],
];

/** These run, with a notice. */
const SLIPS = [
  [
    `${IMPORTS}\ndisabledOnOs('linux');\ntest('a', () => {});`,
    'disabledOnOs(...) on line 2 is attached to nothing. Put it in the list',
  ],
  [
    `const all = require('jest-jupiter')\ntest('a', () => {\n  let a = 1 // one\n  all.retry(a)\n})`,
    'retry(...) on line 4 is attached to nothing',
  ],
  [
    `it('a', () => {}, [require('jest-jupiter').disabled()]);`,
    'disabled(...) comes after the function, where Jest ignores it. Import',
  ],
  [
    `const { tag } = require('jest-jupiter'); describe('a', () => { it('b', () => {}); }, [tag('a')]);`,
    'tag(...) on line 1 comes after the function',
  ],
  [
    `${IMPORTS} test('a', () => {}, { retry: 2 });`,
    'test takes a list of annotations, not an object of options. Write test(name, [retry(2)], fn).',
  ],
  [
    `${IMPORTS} const server = defineAnnotation({ name: 'server', defaults: { port: 80 } }); test('a', [server({ prot: 1 })], () => {});`,
    'server has no attribute "prot". Write "port"',
  ],
  [
    `${IMPORTS} test('a', [inject(fixture({ name: 'db', async *setup() { yield 1; } }))], () => {});`,
    'The setup of the fixture "db" is a generator, which is not run. Return the value',
  ],
  [
    `${IMPORTS} test('a', [enabledIfEnv(process.env.DATABASE_URL)], () => {});`,
    "enabledIfEnv got the value of DATABASE_URL, not a name. Write enabledIfEnv('DATABASE_URL').",
  ],
  [
    `${IMPORTS} test('a', [disabledIfEnv(process.env.DATABASE_URL + '?a')], () => {});`,
    'disabledIfEnv got a URL, not a name.',
  ],
];

const NO_SLIPS = {
  'shared.js': `${IMPORTS} exports.unused = compose(retry(1), tag('db')); exports.also = retry(2); exports.folder = inject(tempDir);`,
  'a.test.js': `${IMPORTS} require('./shared');
    const kept = retry(3), limits = defineAnnotation({ name: 'limits', defaults: { max: 1, port: 2 } });
    const app = { inject(request) { return request; } };
    app.inject({});
    // retry(4);
    const text = \`;
      retry(5)\`;
    test('a', [
      retry(1),
      limits({ min: 0, host: 'a' }),
      when(
        enabledIfEnv('E2E'),
        tag('a'),
      ),
    ], () => {});`,
};

const filesOf = (rows) => Object.fromEntries(rows.map(([text], index) => [`${index}.test.js`, text]));
const numbered = (rows) => rows.map(([, advice], index) => [advice, `${index}.test.js`]);

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('a habit from another framework', () => {
    let result;
    beforeAll(async () => {
      result = await run(version, filesOf(HABITS));
    });

    test.each(numbered(HABITS))('is met with: %s', (advice, file) => {
      const { message } = result.files.find(({ name }) => name.endsWith(`/${file}`));
      expect(message).toContain(advice);
      expect(message).toContain(`${file}:1:`);
    });
  });

  describe('a slip', () => {
    let project, lenient, strict;
    beforeAll(async () => {
      project = new Project(version, filesOf(SLIPS));
      lenient = await project.jest([], { DATABASE_URL, JUPITER_JSON: 'report.json' });
      strict = await project.jest([], { DATABASE_URL, JUPITER_STRICT: '1' });
    });

    test.each(numbered(SLIPS))('gets the notice: %s', (advice, file) => {
      expect(lenient.stderr).toContain(`${file}: ${advice}`);
      expect(strict.stderr.split('The run fails under strict:')[1]).toContain(`${file}: ${advice}`);
    });

    test('fails the run only under strict, and changes no result', () => {
      expect([lenient.code, strict.code, failures(strict)]).toEqual([0, 1, []]);
    });

    test("never shows a variable's value", () => {
      expect(lenient.stderr + JSON.stringify(lenient.json) + project.read('report.json')).not.toContain(
        `:${PASSWORD}@`,
      );
    });
  });

  test('what only looks like a slip passes under strict', async () => {
    const config = { testEnvironmentOptions: { html: '<p>', junit: {} }, globals: { jupiter: { moons: 95 } } };
    const { code, stderr } = await run(version, NO_SLIPS, { ...config, env: { JUPITER_STRICT: '1', STAGE: 'E2E' } });
    expect([code, stderr]).toEqual([0, expect.not.stringMatching(/a\.test\.js:|not read/)]);
  });

  test('settings in the wrong place get one notice each, and fail the run under strict', async () => {
    const files = { 'a.test.js': `test('a', () => {});`, 'b.test.js': `test('b', () => {});` };
    const config = {
      testEnvironmentOptions: { jupyter: { tags: 'a' }, 'jest-jupiter': { strict: true }, failOnSkip: '*' },
      globals: { jupiter: { tags: 'a' } },
    };
    const project = new Project(version, files, config);
    const { code, stderr } = await project.jest();
    expect(stderr.match(/\S+(?= in the Jest config is not read\. Write testEnvironmentOptions: \{ jupiter:)/g)).toEqual(
      [
        'testEnvironmentOptions.jupyter',
        'testEnvironmentOptions.jest-jupiter',
        'testEnvironmentOptions.failOnSkip',
        'globals.jupiter',
      ],
    );
    expect([code, (await project.jest([], { JUPITER_STRICT: '1' })).code]).toEqual([0, 1]);
  });

  describe('a value that is missing or only looks like a promise', () => {
    let result;
    beforeAll(async () => {
      result = await run(version, {
        'fixtures.js': `exports.mock = () => new Proxy({}, { get: () => () => {} });
          exports.shared = require('jest-jupiter').fixture({ name: 'shared', scope: 'worker', timeout: 50, setup: exports.mock });`,
        'a.test.js': `${IMPORTS} const { mock, shared } = require('./fixtures'); jest.setTimeout(300);
          const uses = (name, setup, timeout) => test(name, [inject(fixture({ name, setup, timeout }))], (value) => expect(value).toBe(1));
          test('unset', [enabledIfReachable(process.env.NOT_SET)], () => {});
          test('empty', [enabledIfReachable(() => '')], () => {});
          test('twin', [disabledIfReachable(process.env.NOT_SET)], () => {});
          uses('proxy', mock);
          test('not injected', [tag('a')], (db) => {});
          uses('async', async () => mock());
          uses('limited', async () => mock(), 50);
          test('shared', [inject(shared)], () => {});
          uses('thenable', () => ({ then: (resolve) => resolve(1) }));
          uses('wrapped promise', () => new Proxy(Promise.resolve(1), { get: (promise, key) => promise[key]?.bind(promise) ?? (() => {}) }));`,
      });
    });

    test('an address that is not set skips the test with a reason', () => {
      expect(result.outcomes).toMatchObject({ unset: 'disabled', empty: 'disabled', twin: 'passed' });
      expect(result.reasons.unset).toBe('there is no address to try. Set the variable that holds it');
    });

    test.each(['proxy', 'shared', 'async', 'limited'])('the fixture %s times out, with the fix', (name) => {
      expect(result.errors[name]).toMatch(/timed out.* return it as \{ value \}/);
    });

    test('a parameter that nothing injects times out, with the fix', () => {
      expect(result.errors['not injected']).toContain('If you meant a fixture, add inject(...).');
    });

    test('a promise of another make is still waited for', () => {
      expect(result.outcomes).toMatchObject({ thenable: 'passed', 'wrapped promise': 'passed' });
    });
  });
});
