const { runTracedSuite } = require('../../helpers/traced-suite');
const { VERSIONS } = require('../../helpers/project');

const SUITE = `
      const t = (name, list, body = () => {}) => test(name, list, () => { trace(name); body(); });
      describe('order', () => { t('none', []); t('two', [order(2)]); t('needs none', [order(0), dependsOn('none')]); t('one', [order(1)]); });
      describe('depends', () => {
        test('late', [dependsOn('bad')], () => {});
        test('bad', [valueSource(1, 2)], (n) => expect(n).toBe(1));
        describe('block', [dependsOn('late')], () => { beforeAll(() => trace('never')); test('a', () => {}); });
      });
      describe('steps', [stepwise()], () => {
        test('a', () => {}); test('b', () => fail('b')); test('c', () => {});
        describe('nested', () => { beforeAll(() => trace('never')); test('d', () => {}); });
      });
      test('known', [when(true, expectedToFail('a bug'))], () => fail('bug'));
      test('fixed', [expectedToFail('a bug')], () => {});
      test('elsewhere', [when(false, expectedToFail())], () => {});
      test('r', [repeated(3, { failureThreshold: 1 })], () => expect(currentTest().repetition.current).toBe(1));
      process.env.KEPT = process.env.UNSET = 'old';
      const env = () => [process.env.KEPT, process.env.UNSET, process.env.ADDED].join();
      describe('env', [withEnv({ KEPT: 'block' })], () => {
        beforeAll(() => trace(env()));
        test('a', [withEnv({ KEPT: 'test', UNSET: undefined, ADDED: 'new' })], () => { trace(env()); fail('x'); });
      });
      test('restored', () => trace(env() + ('ADDED' in process.env)));`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  let said, events;
  beforeAll(async () => {
    ({ said, events } = await runTracedSuite(version, SUITE));
  });

  test('order sorts tests, but a test still runs after the one that it depends on', () => {
    expect(events.slice(0, 4)).toEqual(['none', 'needs none', 'one', 'two']);
  });

  test('a block that dependsOn or stepwise skips runs no beforeAll', () => {
    expect(events).not.toContain('never');
  });

  test('withEnv sets and unsets variables for a block and a test, and restores them after a failure', () => {
    expect(events.slice(4)).toEqual(['block,old,', 'test,,new', 'old,old,false']);
  });

  test.each([
    [
      'dependsOn disables a test when a case of its dependency fails',
      'depends late',
      'disabled | depends on "bad", which failed',
    ],
    [
      'dependsOn disables a block whose dependency was skipped',
      'depends block a',
      'disabled | depends on "late", which was skipped',
    ],
    ['stepwise leaves the steps before a failure alone', 'steps a', 'passed'],
    ['stepwise aborts the steps after a failure', 'steps c', 'aborted | the earlier step "b" failed'],
    ['stepwise aborts the nested steps after a failure', 'steps nested d', 'aborted | the earlier step "b" failed'],
    ['expectedToFail passes a test that fails, with its reason', 'known', 'passed | a bug'],
    [
      'expectedToFail fails a test that passes',
      'fixed',
      expect.stringMatching(/^failed.*expected to fail \(a bug\), but it passed/),
    ],
    ['expectedToFail does nothing where its when does not hold', 'elsewhere', 'passed'],
    [
      'failureThreshold aborts the remaining repetitions',
      'r repetition 3 of 3',
      'aborted | the failure threshold was reached: 1 repetition failed',
    ],
  ])('%s', (_, name, expected) => {
    expect(said[name]).toEqual(expected);
  });
});
