const { run, VERSIONS } = require('../../helpers/project');
const { PRELUDE, suite } = require('../../helpers/sharing');

const FIXTURES = `${PRELUDE}
  const slow = (name, scope) => fixture({ name, scope, timeout: 20_000, async setup({ onClose }) {
    onClose(() => sleep(600));
    await sleep(600);
    return name;
  } });
  exports.perTest = slow('perTest', 'test');
  exports.perSuite = slow('perSuite', 'suite');
  exports.perFile = slow('perFile', 'file');
  exports.perWorker = slow('perWorker', 'worker');
  exports.perRun = slow('perRun', 'run');
  exports.forSource = slow('forSource', 'run');
  exports.forCondition = slow('forCondition', 'run');
  exports.base = slow('base', 'run');
  exports.untimed = fixture({ name: 'untimed', scope: 'file', setup: ({ use }) => use(exports.base) });
  exports.deep = slow('deep', 'run');
  exports.hasty = fixture({ name: 'hasty', scope: 'worker', timeout: 400, setup: ({ use }) => use(exports.deep) });`;

describe.each(VERSIONS)("a fixture's own timeout, on Jest %s,", (version) => {
  let result;
  beforeAll(async () => {
    const files = {
      'fixtures.js': FIXTURES,
      'a.test.js': suite(`jest.useFakeTimers();
        test('inject', [inject(fixtures.perTest)], () => {});
        test('a plain test', () => getFixture(fixtures.perRun));
        describe('beforeAll', () => { beforeAll(() => getFixture(fixtures.perSuite)); test('x', () => {}); });
        describe('beforeEach', () => { beforeEach(() => getFixture(fixtures.perWorker)); test('x', () => {}); });
        test('an extension', [extendWith({ name: 'e', beforeEach: ({ use }) => use(fixtures.perFile) })], () => {});`),
      'b.test.js': suite(`
        test.concurrent('through a fixture', [inject(fixtures.untimed)], () => {});
        test.concurrent('through a fixture that another test started', [inject(fixtures.untimed)], () => {});
        test('through a shared fixture', [inject(fixtures.hasty)], () => {});
        test('a source', [methodSource(async ({ use }) => [await use(fixtures.forSource)])], () => {});
        test('a condition', [enabledIf(async ({ use }) => !!(await use(fixtures.forCondition)))], () => {});
        test('its own time', async () => { await getFixture(fixtures.perTest); await sleep(3000); });
        const hangs = (setup) => fixture({ name: 'stuck', timeout: 50, setup });
        test('set-up', [inject(hangs(() => sleep(300)))], () => {}, 9000);
        test('closing', [inject(hangs(({ onClose }) => onClose(() => new Promise(() => {}))))], () => {}, 9000);`),
    };
    const settings = { sourceTimeout: 400, conditionTimeout: 400 };
    result = await run(version, files, { args: ['--workers', '--testTimeout=400'], settings });
  });

  test.each([
    'inject',
    'a plain test',
    'beforeAll x',
    'beforeEach x',
    'an extension',
    'through a fixture',
    'through a fixture that another test started',
    'through a shared fixture',
    'a source [1] forSource',
    'a condition',
  ])('counts against no other limit, nor the duration: %s', (name) => {
    expect([result.errors[name], result.tests[name].duration < 500]).toEqual(['', true]);
  });

  test('lets no file fail as it closes', () => {
    expect(result.stderr).not.toContain('failed to run');
  });

  test('leaves the test its limit for its own work', () => {
    expect(result.errors['its own time']).toContain('Exceeded timeout of 400 ms for a test');
  });

  test.each([
    ['set-up', 'The setup of'],
    ['closing', 'Closing'],
  ])('limits its %s', (name, start) => {
    expect(result.errors[name]).toContain(`${start} the fixture "stuck" timed out after 50 ms`);
  });
});

describe.each(VERSIONS)('getFixture, on Jest %s,', (version) => {
  let result;
  beforeAll(async () => {
    const source = `${PRELUDE}
      const [perTest, perSuite] = ['test', 'suite'].map((scope) => fixture({ name: scope, scope, setup({ name, onClose }) {
        trace('open for ' + name);
        onClose(() => trace('close for ' + name));
        return {};
      } }));
      describe('outer', () => {
        let fromHook;
        beforeEach(async () => { fromHook = await getFixture(perTest); });
        describe('inner', () => { test('same', [inject(perTest)], (value) => expect(value).toBe(fromHook)); });
        afterAll(() => getFixture(perSuite));
      });
      describe('no test', () => { beforeAll(() => getFixture(perTest)); test('x', () => {}); });`;
    result = await run(version, { 'a.test.js': source });
  });

  test('gives a hook the value that its test gets', () => {
    expect(result.outcomes['outer inner same']).toBe('passed');
  });

  test("belongs to the running test, or else to the hook's own block", () => {
    expect(result.events).toEqual(['open for same', 'close for same', 'open for outer', 'close for outer']);
  });

  test('refuses a test fixture in beforeAll', () => {
    expect(result.errors['no test x']).toContain('"test" has scope test, but no test is running');
  });
});
