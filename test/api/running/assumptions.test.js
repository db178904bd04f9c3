const { run, VERSIONS } = require('../../helpers/project');

const SUITE = `
jest.retryTimes(2);
const variants = { plain: [], extended: [extendWith({ name: 'x', beforeEach() {} })] };
for (const [variant, list] of Object.entries(variants)) describe(variant, list, () => {
  test('counted', () => { trace(variant + ' counted'); expect.assertions(2); assumeTrue(false, 'why'); });
  test('has assertions', () => { expect.hasAssertions(); assumeFalse(true, 'why'); });
  test.failing('failing', () => abort('why'));
  test.concurrent.failing('concurrent failing', async () => { await null; abort('why'); });
  test('through done', (done) => { Promise.resolve().then(() => abort('why')).catch(done); });
  test('in a callback', (done) => { setTimeout(() => { abort('why'); done(); }); }, 200);
  describe('in beforeEach', () => {
    beforeEach(() => abort('why'));
    afterEach(() => trace(variant + ' cleaned'));
    test('a', () => trace('never'));
  });
  describe('in beforeAll', () => {
    beforeAll(() => abort('why'));
    beforeAll(() => trace('never'));
    beforeEach(() => trace('never'));
    afterAll(() => trace(variant + ' cleaned all'));
    test('a', () => trace('never'));
    describe('nested', () => { beforeAll(() => trace('never')); test('b', [valueSource(1)], () => trace('never')); });
  });
});
describe('others', () => {
  test('holds', () => { assumeTrue(1); expect(assumingThat(true, () => 5)).toBe(5); assumingThat(false, () => trace('never')); });
  test('caught', () => expect(() => abort('x')).toThrow(Error));
  test('promise', () => assumeTrue(Promise.resolve(false)));
  test('mismatch first', () => { expect(1).toMatchInlineSnapshot('2'); abort('why'); });
  describe('after', () => { afterAll(() => abort('too late')); test('all', () => {}); });
  describe('failed first', () => { beforeAll(() => { throw new Error('real'); }); beforeAll(() => abort('why')); test('a', () => {}); });
});`;

const ABORTED = [
  'counted',
  'has assertions',
  'failing',
  'concurrent failing',
  'through done',
  'in a callback',
  'in beforeEach a',
  'in beforeAll a',
  'in beforeAll nested b',
];

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe('assumptions in tests and hooks', () => {
    let result;
    beforeAll(async () => {
      result = await run(version, SUITE, { args: ['--ci'] });
    });

    describe.each(['plain', 'extended'])('in a %s block', (variant) => {
      test.each(ABORTED)('the test "%s" is skipped with the reason of its abort', (name) => {
        expect(result.list.find(({ fullName }) => fullName.startsWith(`${variant} ${name}`))).toMatchObject({
          status: 'pending',
          failureMessages: [],
          jupiter: { outcome: 'aborted', reason: 'why', condition: 'assumption' },
        });
      });
    });

    test('each aborted test has one result', () => {
      expect(result.list.filter(({ fullName }) => !fullName.startsWith('others'))).toHaveLength(18);
    });

    test('an aborted test is not retried, and its clean-up is all that runs after the abort', () => {
      expect(result.events).toEqual(
        ['plain', 'extended'].flatMap((name) => [`${name} counted`, `${name} cleaned`, `${name} cleaned all`]),
      );
    });

    test('an assumption that holds lets the test pass', () => {
      expect(result.outcomes['others holds']).toBe('passed');
    });

    test('a test that catches its abort passes', () => {
      expect(result.outcomes['others caught']).toBe('passed');
    });

    test('a snapshot mismatch before an abort fails the test', () => {
      expect(result.outcomes['others mismatch first']).toBe('failed');
    });

    test('a beforeAll that failed before an abort fails the test', () => {
      expect(result.tests['others failed first a'].status).toBe('failed');
    });

    test('a promise as an assumption is an error that says to await it', () => {
      expect(result.errors['others promise']).toContain('but got a promise. Await it first.');
    });

    test('an abort in afterAll leaves the tests of its block passed', () => {
      expect(result.outcomes['others after all']).toBe('passed');
    });

    test('an abort in afterAll is reported', () => {
      expect(result.stderr).toContain('an assumption ended the clean-up of "after", after its tests had run: too late');
    });
  });

  describe('an abort in a callback', () => {
    let result;
    beforeAll(async () => {
      result = await run(
        version,
        `
      const body = (done) => { trace('ran'); setTimeout(() => abort('why')); };
      test('expected', [expectedToFail()], body, 50);
      test('retried', [retry(2)], body, 50);
      describe('hook', () => { beforeEach(body, 50); test('a', () => {}); });`,
      );
    });

    test('is a skip under expectedToFail, under retry and in a hook', () => {
      expect(Object.values(result.outcomes)).toEqual(['aborted', 'aborted', 'aborted']);
    });

    test('is not retried', () => {
      expect(result.events).toHaveLength(3);
    });
  });

  describe('with failOnSkip', () => {
    let result;
    beforeAll(async () => {
      const suite = `test('a', () => abort('why')); describe('b', () => { beforeAll(() => abort('why')); test('c', () => {}); });`;
      result = await run(version, suite, { env: { JUPITER_FAIL_ON_SKIP: 'assumption' } });
    });

    test('an abort fails the run', () => {
      expect(result.code).toBe(1);
    });

    test('an abort in a test or in beforeAll is a failure that gives its reason', () => {
      expect(Object.values(result.errors)).toEqual(
        Array(2).fill(expect.stringContaining('failOnSkip does not allow: why')),
      );
    });
  });
});
