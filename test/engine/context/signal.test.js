const { run, VERSIONS } = require('../../helpers/project');
const { PRELUDE } = require('../../helpers/sharing');

const WATCH = `${PRELUDE}
  const watch = (who, { signal }) => signal.addEventListener('abort', () => trace(who + ': ' + signal.reason.message.split('.')[0]));
  const forever = () => new Promise(() => {});`;

const ENDED = 'The scope that this signal belongs to has ended';
const TIMEOUT = 'Exceeded timeout of 50 ms for a test';

const SUITES = {
  plain: `afterEach(() => trace('plain: afterEach'));
    test('plain', () => (watch('plain', currentTest()), forever()), 50);`,
  extended: `jest.useFakeTimers(); afterEach(() => trace('extended: afterEach'));
    test('extended', [inject(testContext)], (context) => (watch('extended', context), forever()), 50);`,
  passes: `afterEach(() => trace('passes: afterEach'));
    test('passes', () => { watch('passes', currentTest()); currentTest().onClose(() => trace('passes: onClose')); });`,
  retry: `const signals = [];
    test('retry', [retry(1)], () => {
      signals.push(currentTest().signal);
      trace('retry: ' + signals.map(({ aborted }) => aborted));
      if (signals.length === 1) throw new Error('once');
    });`,
  order: `const base = fixture({ name: 'base', scope: 'file', setup: (context) => { watch('order: base', context); context.onClose(() => {}); } });
    const top = fixture({ name: 'top', scope: 'file', async setup({ use, onClose }) { await use(base); onClose(() => trace('order: close top')); } });
    test('times out', [inject(top)], forever, 50);
    test('next', () => trace('order: next'));`,
  setUp: `jest.setTimeout(50);
    const stuck = fixture({ name: 'stuck', scope: 'file', setup: (context) => (watch('setUp', context), sleep(1000, 1, { signal: context.signal })) });
    test('setUp', [inject(stuck)], () => {});`,
  late: `let context; test('late', [tag('t')], () => { context = currentTest(); }); test('then', () => trace('late: ' + context.signal.aborted));`,
};

describe.each(VERSIONS)('context.signal, on Jest %s,', (version) => {
  let result;
  const eventsOf = (name) =>
    result.events.flatMap((event) => (event.startsWith(`${name}: `) ? event.slice(name.length + 2) : []));
  beforeAll(async () => {
    result = await run(version, {
      ...Object.fromEntries(Object.entries(SUITES).map(([name, source]) => [`${name}.test.js`, WATCH + source])),
      'dom.test.js': `/** @jest-environment jsdom */ ${PRELUDE}
        test('jsdom', [inject(testContext)], ({ signal }) => {
          document.addEventListener('click', () => {}, { signal });
          expect(currentTest().signal).toBeInstanceOf(AbortSignal);
        });`,
    });
  });

  test.each(['plain', 'extended'])('is aborted as soon as a test times out: %s', (name) => {
    expect(eventsOf(name)).toEqual([TIMEOUT, 'afterEach']);
  });

  test('is aborted at the end of a test, after its hooks and before its closing', () => {
    expect(eventsOf('passes')).toEqual(['afterEach', ENDED, 'onClose']);
  });

  test('is new for each retry', () => {
    expect(eventsOf('retry')).toEqual(['false', 'true,false']);
  });

  test("of a wider fixture outlasts a test's timeout, and the closing of what uses it", () => {
    expect(eventsOf('order')).toEqual(['next', 'close top', `base: ${ENDED}`]);
  });

  test('is aborted when a set-up times out', () => {
    expect(eventsOf('setUp')).toEqual(['The setup of the fixture "stuck" timed out after 50 ms']);
  });

  test('is already aborted when it is first read after the end', () => {
    expect(eventsOf('late')).toEqual(['true']);
  });

  test("is of jsdom's kind under jsdom", () => {
    expect(result.errors.jsdom).toBe('');
  });
});
