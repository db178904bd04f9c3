// Work that goes on after its test has ended belongs to the attempt that started it.
const { failures, IMPORTS, run, VERSIONS } = require('../../helpers/project');

/** Late work waits at a gate that a later test opens, so that nothing here depends on how fast the machine is. */
const HELPERS = `${IMPORTS}
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const gate = () => { let open; return Object.assign(new Promise((resolve) => (open = resolve)), { open }); };
  const late = gate();
  const letLateWorkRun = async () => { late.open(); await sleep(100); };`;

const REPORTS = `async () => { await late; currentTest().report('from', 'late'); currentTest().attach('late.txt', 'x'); }`;

const WAYS_TO_RUN_LATE = {
  plain: `test('plain', ${REPORTS}, 20);`,
  annotated: `test('annotated', [tag('t')], ${REPORTS}, 20);`,
  extended: `test('extended', [inject(testContext)], ${REPORTS}, 20);`,
  'case [1] 1': `test('case', [valueSource(1)], ${REPORTS}, 20);`,
  concurrent: `test.concurrent('concurrent', ${REPORTS}, 20);`,
  'hook of': `describe('hook', () => { beforeEach(${REPORTS}, 20); test('of', () => {}); });`,
  unawaited: `test('unawaited', () => void (${REPORTS})());`,
};

const SUITES = {
  evidence: `${Object.values(WAYS_TO_RUN_LATE).join('\n')}
    test('next', letLateWorkRun);`,
  retried: `
    const body = (context) => async () => {
      const own = context(), { attempt } = own;
      if (attempt > 1) return letLateWorkRun();
      await late;
      trace('retried saw attempt ' + own.attempt);
      own.report('from', 'late');
      own.attach('late.txt', 'x');
    };
    test('by us', [retry(1)], body(currentTest), 400);`,
  retriedByJest: `jest.retryTimes(1);
    test('by Jest', async () => {
      if (currentTest().attempt > 1) return letLateWorkRun();
      await late;
      currentTest().attach('late.txt', 'x');
    }, 400);`,
  setUp: `jest.setTimeout(100);
    const server = (scope) => fixture({ name: scope, scope, async setup({ onClose }) {
      await late;
      onClose(() => trace(scope + ' onClose'));
      await sleep(10);
      trace(scope + ' started');
      return { [Symbol.dispose]: () => trace(scope + ' dispose') };
    } });
    test('slow set-up', [inject(server('test'))], () => {});
    describe('block', () => { test('slow shared set-up', [inject(server('suite'))], () => {}); });
    test('waits', async () => { await letLateWorkRun(); await sleep(200); trace('test waited'); trace('suite waited'); }, 5000);`,
  last: `jest.setTimeout(500);
    afterAll(() => void setTimeout(late.open, 20));
    const table = fixture({ name: 'table', scope: 'file', setup: ({ onClose }) => onClose(() => trace('last table')) });
    test('last', [inject(fixture({ name: 'row', async setup({ use, onClose }) { await use(table); await late; onClose(() => trace('last row')); } }))], () => {});`,
  never: `jest.setTimeout(100);
    test('hangs', [inject(fixture({ name: 'stuck', async setup({ onClose }) { await late; onClose(() => trace('never closed')); await new Promise(() => {}); } }))], () => {});
    test('after the hang', letLateWorkRun, 5000);`,
  closing: `
    test('closes late', () => void late.then(() => currentTest().onClose(() => { throw new Error('late close'); })));
    test('aborts late', () => void late.then(() => abort('too late')));
    test('bystander', letLateWorkRun);`,
  shared: `
    const server = fixture({ name: 'server', scope: 'file', setup: () => ({ asked: late.then(() => currentTest().name) }) });
    test('starts it', [inject(server)], () => {});
    test('asks it', [inject(server)], async ({ asked }) => { late.open(); expect(await asked).toBe('asks it'); });`,
};

const SET_UPS = [
  ...VERSIONS.map((version) => [version, version, {}]),
  ['29, with jsdom in workers', '29', { testEnvironment: 'jsdom', args: ['--workers'] }],
];

describe.each(SET_UPS)('on Jest %s', (_, version, config) => {
  let result;
  beforeAll(async () => {
    const files = Object.entries(SUITES).map(([name, suite]) => [`${name}.test.js`, HELPERS + suite]);
    result = await run(version, Object.fromEntries(files), config);
  });
  const events = (start) => result.events.filter((event) => event.startsWith(start));
  const attached = (name) => result.tests[name].jupiter.attachments.map((each) => each.name);

  test.each(Object.keys(WAYS_TO_RUN_LATE))('late evidence lands on its own test: %s', (name) => {
    expect(result.tests[name].jupiter.entries).toEqual([{ key: 'from', value: 'late' }]);
    expect(attached(name)).toEqual(['late.txt']);
  });

  test('none of it lands on the next test', () => {
    expect([result.tests.next.status, result.tests.next.jupiter]).toEqual(['passed', undefined]);
  });

  test.each(['by us', 'by Jest'])('under a retry %s, it lands on the attempt that timed out', (name) => {
    expect(result.tests[name].jupiter).toMatchObject({ outcome: 'passed', flaky: true });
    expect(result.tests[name].jupiter.entries).toBeUndefined();
    expect(attached(name)).toEqual(['attempt-1-late.txt']);
  });

  test('a context that it kept still shows its own attempt', () => {
    expect(events('retried')).toEqual(['retried saw attempt 1']);
  });

  test.each(['test', 'suite'])('a %s fixture that is set up too late is closed as soon as it is ready', (scope) => {
    expect(events(scope)).toEqual(['started', 'dispose', 'onClose', 'waited'].map((event) => `${scope} ${event}`));
  });

  test('the file waits for a late set-up, and closes it before what it uses', () => {
    expect(events('last')).toEqual(['last row', 'last table']);
  });

  test('a set-up that never ends is named, and what it has opened is closed', () => {
    expect(result.stderr).toContain('the setup of the fixture "stuck", for "hangs", had not ended when the file did');
    expect(events('never')).toEqual(['never closed']);
  });

  test('a late onClose that throws fails its own test', () => {
    expect(result.errors['closes late']).toContain('late close');
  });

  test('a late assumption skips its own test', () => {
    expect(result.tests['aborts late']).toMatchObject({ status: 'pending', jupiter: { reason: 'too late' } });
  });

  test('neither reaches the test that was running', () => expect(result.outcomes.bystander).toBe('passed'));

  test("what a file's fixture has started belongs to whichever test is running", () => {
    expect(result.outcomes['asks it']).toBe('passed');
  });

  test('no file fails as a whole', () => {
    expect(failures(result).filter((text) => text.includes('failed to run'))).toEqual([]);
  });
});
