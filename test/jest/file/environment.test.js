const { IMPORTS, run, VERSIONS } = require('../../helpers/project');
const { BODY, JSDOM, ROWS } = require('../../helpers/sample-suite');

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('our environments, with no preset,', () => {
    let json, stderr;
    beforeAll(async () => {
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
      ({ json, stderr } = await run(version, files));
    });

    test('run and skip the same tests as the preset', () => {
      expect(json).toMatchObject({ success: true, numPassedTests: 6, numPendingTests: 5 });
    });

    test('each say on the console why a test was skipped', () => {
      expect(stderr.match(/Skipped "aborted": not today/g)).toHaveLength(2);
    });

    test('say why in a file where no test runs, too', () => {
      expect(stderr).toContain('Skipped "only one": all of it');
    });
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
});
