const { VERSIONS } = require('../../helpers/project');
const { runTracedSuite } = require('../../helpers/traced-suite');

const SUITE = `
      jest.setTimeout(300);
      const ext = (members) => extendWith({ name: 'mine', ...members });
      const a = fixture({ name: 'a', setup: ({ use }) => use(b) }), b = fixture({ name: 'b', setup: async ({ use }) => (await null, use(a)) });
      const leaky = fixture({ name: 'leaky', setup: ({ onClose }) => onClose(() => fail('in clean-up')) });
      test('never', [ext({ aroundTest() {} }), expectedToFail()], () => {});
      test('twice', [ext({ async aroundTest(proceed) { await proceed(); await proceed().catch(() => {}); } })], () => {});
      test('unawaited', [ext({ aroundTest(proceed) { proceed(); } })], () => fail('seen anyway'));
      test('hangs', [ext({ beforeEach: never, afterEach: () => trace('after hang') })], () => {});
      test('slow fixture', [inject(fixture({ name: 'slow', setup: never }))], () => {});
      test('cycle', [inject(a)], () => {});
      test('wide', [inject(fixture({ name: 'wide', scope: 'file', setup: ({ use }) => use(tempDir) }))], () => {});
      test('timeout', [inject(traced('timeout')), timeout(10)], never);
      test('abort', [inject(traced('abort'))], () => abort('why'));
      test('both', [inject(leaky)], () => fail('in the test'));
      test('env', [withEnv({ A: '1' }), concurrent()], async () => {});
      test('unknown', [dependsOn('nevre')], () => {});
      test('x', [dependsOn('y')], () => {});
      test('y', [dependsOn('x')], () => {});
      test('watcher', [ext({ onResult: () => fail('in the watcher') })], () => {});
      test('late', [inject(fixture({ name: 'late', scope: 'file', setup: ({ onClose }) => onClose(() => fail('at the end')) }))], () => {});`;

/** What must hold, the test of the suite that shows it, and what that test's result says. */
const EXPECTED = [
  [
    'an aroundTest that never proceeds fails even a test that is expected to fail',
    'never',
    'failed | Error: aroundTest of mine never called proceed. Call proceed exactly once, and await it.',
  ],
  [
    'an aroundTest that proceeds twice fails its test, though it catches the error',
    'twice',
    'failed | Error: aroundTest of mine called proceed twice. Call proceed exactly once, and await it.',
  ],
  [
    "an aroundTest that does not await proceed cannot lose the test's error",
    'unawaited',
    'failed | Error: seen anyway',
  ],
  [
    'a callback that hangs times out, under its name',
    'hangs',
    expect.stringContaining('failed | Error: beforeEach of mine timed out after 300 ms'),
  ],
  [
    'a fixture that hangs times out, under its name',
    'slow fixture',
    expect.stringContaining('The setup of the fixture "slow" timed out'),
  ],
  ['fixtures that use each other are shown as a cycle', 'cycle', expect.stringContaining('in a cycle: a → b → a')],
  [
    'a fixture cannot use one of a narrower scope',
    'wide',
    expect.stringContaining('"wide" (scope file) cannot use "tempDir" (scope test)'),
  ],
  [
    "a test with a fixture times out in Jest's words",
    'timeout',
    'failed | Error: Exceeded timeout of 10 ms for a test.',
  ],
  ['a test with a fixture can abort', 'abort', 'aborted | why'],
  [
    "an error in clean-up is shown after the test's own",
    'both',
    'failed | Error: in the test | Error: Closing the fixture "leaky" failed: in clean-up',
  ],
  ['withEnv refuses a concurrent test', 'env', expect.stringContaining('withEnv cannot be used on a concurrent test')],
  [
    'dependsOn suggests a name for one that it does not know',
    'unknown',
    'failed | Error: dependsOn: no sibling is named "nevre". Did you mean "never"?',
  ],
  [
    'the first of two tests that depend on each other shows the cycle from itself',
    'x',
    expect.stringContaining('cycle: "x" → "y" → "x"'),
  ],
  [
    'the second of two tests that depend on each other shows the cycle from itself',
    'y',
    expect.stringContaining('cycle: "y" → "x" → "y"'),
  ],
  ['an onResult that throws leaves its test passed', 'watcher', 'passed'],
  ["a file's fixture that fails to close leaves its test passed", 'late', 'passed'],
];

describe.each(VERSIONS)('on Jest %s', (version) => {
  let said, events, errors;
  beforeAll(async () => {
    ({ said, events, errors } = await runTracedSuite(version, SUITE));
  });

  test.each(EXPECTED)('%s', (_, name, expected) => {
    expect(said[name]).toEqual(expected);
  });

  test('the faults add no test and remove none', () => {
    expect(Object.keys(said).sort()).toEqual(EXPECTED.map(([, name]) => name).sort());
  });

  test('clean-up runs after a hang, a timeout and an abort', () => {
    expect(events).toEqual(['after hang', 'open timeout', 'close timeout', 'open abort', 'close abort']);
  });

  test("a file's fixture that fails to close is the only error of the file itself", () => {
    expect(errors).toEqual([expect.stringContaining('at the end')]);
  });
});
