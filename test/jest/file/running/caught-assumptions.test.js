const { run, VERSIONS } = require('../../../helpers/project');

describe.each(VERSIONS)('an assumption whose error is caught, on Jest %s', (version) => {
  let result, notices;

  beforeAll(async () => {
    const suite = `
        const swallow = (reason) => { try { abort(reason); } catch {} };
        swallow('at the top');
        test('toThrow', () => { expect(() => assumeTrue(false, 'no vault')).toThrow(); });
        test('rejects', () => expect((async () => assumeFalse(true, 'no key'))()).rejects.toThrow());
        test('with a fixture', [inject(tempDir)], () => swallow('no disk'));
        test.concurrent('concurrent', async () => { await null; swallow('no time'); });
        test('source', [methodSource(() => (swallow('no rows'), [1]))], () => {});
        describe('hooks', () => {
          beforeAll(() => swallow('no server'));
          beforeEach(() => swallow('no session'));
          test('inside', () => {});
        });
        test('heeded', () => abort('heeded in a test'));
        test('heeded source', [methodSource(() => abort('heeded in a source'))], () => {});
        describe('heeded hook', () => { beforeAll(() => abort('heeded in a hook')); test('a', () => {}); });
        describe('heeded extension', [extendWith({ name: 'x', beforeAll: () => abort('heeded in an extension') })], () => { test('a', () => {}); });`;
    result = await run(version, suite);
    notices = result.stderr.match(/(?<=^a\.test\.js: ).* although an assumption failed: [^.]*/gm);
  });

  test('does not change the result', () => {
    expect([result.code, result.outcomes.toThrow]).toEqual([0, 'passed']);
  });

  test('is named in the summary with its reason, and no other is', () => {
    expect(notices.map((notice) => notice.replace(' although an assumption failed', '')).sort()).toEqual([
      '"concurrent" passed: no time',
      '"hooks inside" passed: no session',
      '"rejects" passed: no key',
      '"toThrow" passed: no vault',
      '"with a fixture" passed: no disk',
      'the file went on past line 2: at the top',
      'the file went on past line 2: no rows',
      'the file went on past line 2: no server',
    ]);
  });
});
