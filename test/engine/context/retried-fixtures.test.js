const { IMPORTS, run, VERSIONS } = require('../../helpers/project');

const HELPERS = `${IMPORTS}
  const failsOnce = (name, scope) => {
    let starts = 0;
    return fixture({ name, scope, setup({ onClose }) {
      const start = (starts += 1);
      trace(name + ' start ' + start);
      onClose(() => trace(name + ' close ' + start));
      if (start === 1) throw new Error(name + ' is down');
    } });
  };`;

describe.each(VERSIONS)('a shared fixture whose set-up failed, on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, {
      'a.test.js': `${HELPERS}
        const file = failsOnce('file', 'file'), inner = failsOnce('inner', 'file');
        test('first', [inject(file)], () => {});
        test('second', [inject(file)], () => {});
        test('retried', [inject(file), retry(2)], () => {});
        test('after the retry', [inject(file)], () => {});
        describe('block', () => { test('retried', [inject(failsOnce('suite', 'suite')), retry(1)], () => {}); });
        let computed = 0;
        const cached = fixture({ name: 'cached', scope: 'file', setup: ({ store }) => store('s').getOrCompute('k', async () => expect((computed += 1)).toBe(2)) });
        test('through a store', [inject(cached), retry(1)], () => {});
        test('through another', [inject(fixture({ name: 'outer', scope: 'file', setup: ({ use }) => use(inner) })), retry(1)], () => {});`,
      'b.test.js': `${HELPERS} jest.retryTimes(1); test('by Jest', [inject(failsOnce('jest', 'file'))], () => {});`,
    });
  });

  test.each(['first', 'second'])('fails a test that is not retried: %s', (name) => {
    expect(result.errors[name]).toContain('file is down');
  });

  test.each(['retried', 'block retried', 'through another', 'through a store', 'by Jest'])(
    'is set up again by a retry: %s',
    (name) => {
      expect(result.tests[name].jupiter).toMatchObject({ outcome: 'passed', flaky: true });
    },
  );

  test('then serves the later tests', () => expect(result.outcomes['after the retry']).toBe('passed'));

  test.each(['file', 'suite', 'inner', 'jest'])('starts only twice, and closes the failed start first: %s', (name) => {
    expect(result.events.filter((event) => event.startsWith(name))).toEqual(
      ['start 1', 'close 1', 'start 2', 'close 2'].map((event) => `${name} ${event}`),
    );
  });
});
