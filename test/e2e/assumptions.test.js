const { run, VERSIONS } = require('../support/project');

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

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, SUITE, { args: ['--ci'] });
  });

  test('an abort is a skip with its reason, whatever the test expected', () => {
    const aborted = result.list.filter(({ fullName }) => !fullName.startsWith('others'));
    expect(aborted).toHaveLength(18);
    for (const each of aborted) {
      expect(each).toMatchObject({
        status: 'pending',
        failureMessages: [],
        jupiter: { outcome: 'aborted', reason: 'why', condition: 'assumption' },
      });
    }
  });

  test('it is not retried, what it guards does not run, and clean-up does', () => {
    expect(result.events).toEqual(
      ['plain', 'extended'].flatMap((name) => [`${name} counted`, `${name} cleaned`, `${name} cleaned all`]),
    );
  });

  test('a real failure beats it, and a late one is reported', () => {
    expect(result.outcomes).toMatchObject({
      'others holds': 'passed',
      'others caught': 'passed',
      'others mismatch first': 'failed',
      'others after all': 'passed',
    });
    expect(result.tests['others failed first a'].status).toBe('failed');
    expect(result.errors['others promise']).toContain('but got a promise. Await it first.');
    expect(result.stderr).toContain('an assumption ended the clean-up of "after", after its tests had run: too late');
  });

  test('failOnSkip makes failures of aborts', async () => {
    const suite = `test('a', () => abort('why')); describe('b', () => { beforeAll(() => abort('why')); test('c', () => {}); });`;
    const { errors, code } = await run(version, suite, { env: { JUPITER_FAIL_ON_SKIP: 'assumption' } });
    expect(code).toBe(1);
    expect(Object.values(errors)).toEqual(Array(2).fill(expect.stringContaining('failOnSkip does not allow: why')));
  });
});
