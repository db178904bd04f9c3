const { IMPORTS, run, VERSIONS } = require('../../../helpers/project');

const HELPERS = `${IMPORTS}
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const STRAYS = {
    rejection: async () => { Promise.reject(new Error('stray')); await sleep(30); },
    exception: async () => { setTimeout(() => { throw new Error('stray'); }); await sleep(30); },
  };
  const onFirstTry = (stray) => async () => { if (currentTest().attempt === 1) await stray(); };`;

const suite = (kind) => `${HELPERS} const stray = STRAYS.${kind};
  describe('${kind}', () => {
    const sees = (who) => (context) => trace('${kind} ' + who + ' ' + context.error?.message);
    test('retried', [retry(1)], onFirstTry(stray));
    describe('hook', () => { beforeEach(onFirstTry(stray)); test('retried', [retry(1)], () => {}); });
    describe('seen', () => {
      afterEach(() => sees('hook')(currentTest()));
      const folder = fixture({ name: 'folder', setup: (context) => context.onClose(() => sees('fixture')(context)) });
      test('fails', [inject(folder), extendWith({ name: 'x', afterEach: sees('extension') })], stray);
    });

    let open; const late = new Promise((resolve) => (open = resolve));
    test('origin', [tag('t')], () => void late.then(stray));
    test('bystander', async () => { open(); await sleep(100); });

    let openAgain; const later = new Promise((resolve) => (openAgain = resolve));
    test('timed out', [retry(1)], async () => {
      if (currentTest().attempt === 1) return later.then(stray);
      openAgain();
      await sleep(100);
    }, 500);
  });`;

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, {
      'rejection.test.js': suite('rejection'),
      'exception.test.js': suite('exception'),
      'poller.test.js': `${HELPERS} let open; const late = new Promise((resolve) => (open = resolve));
        test('starts a poller', [retry(1)], onFirstTry(() => { late.then(STRAYS.exception); throw new Error('flaky'); }));
        test('wakes it', async () => { open(); await sleep(100); });`,
      'concurrent.test.js': `${HELPERS}
        test.concurrent('beside', [tag('t')], () => sleep(100));
        test.concurrent('concurrent', [retry(1)], onFirstTry(STRAYS.exception));`,
    });
  });

  describe.each(['rejection', 'exception'])('an uncaught %s', (kind) => {
    test.each(['retried', 'hook retried'])('is retried: %s', (name) => {
      expect(result.tests[`${kind} ${name}`].jupiter).toMatchObject({
        outcome: 'passed',
        failedAttempts: [expect.stringContaining('stray')],
      });
    });

    test('fails its test once', () => {
      expect(result.tests[`${kind} seen fails`].failureMessages).toEqual([expect.stringContaining('stray')]);
    });

    test('is the error that hooks, extensions and fixtures see', () => {
      expect(result.events.filter((event) => event.startsWith(kind))).toEqual(
        ['hook', 'extension', 'fixture'].map((who) => `${kind} ${who} stray`),
      );
    });

    test('that comes late fails the test that started it, and not the one that is running', () => {
      expect(result.errors[`${kind} origin`]).toContain('stray');
      expect([result.outcomes[`${kind} origin`], result.outcomes[`${kind} bystander`]]).toEqual(['failed', 'passed']);
    });

    test('from an attempt that timed out goes to that attempt, and not to its retry', () => {
      expect(result.tests[`${kind} timed out`].jupiter).toMatchObject({
        outcome: 'passed',
        failedAttempts: [expect.stringMatching(/Exceeded timeout[^]*stray/)],
      });
    });
  });

  test('the summary shows what came too late to fail its attempt', () => {
    expect(result.stderr).toContain('"exception timed out": work that attempt 1 left running threw later: stray');
  });

  test('a retry does not excuse a later error from an attempt that did not time out', () => {
    expect([result.errors['starts a poller'], result.outcomes['wakes it']]).toEqual([
      expect.stringContaining('stray'),
      'passed',
    ]);
  });

  test('a concurrent test is retried for its own, and the one beside it passes', () => {
    expect([result.tests.concurrent.jupiter.flaky, result.outcomes.beside]).toEqual([true, 'passed']);
  });

  test("a plain test's late error goes where it goes without us", async () => {
    const plain = `let open; const late = new Promise((resolve) => (open = resolve));
      test('a', () => void late.then(() => { throw new Error('stray'); }));
      test('b', () => { open(); return new Promise((resolve) => setTimeout(resolve, 50)); });`;
    const withUs = await run(version, plain);
    expect(withUs.outcomes).toEqual((await run(version, { 'a.test.js': plain }, { preset: undefined })).outcomes);
    expect(withUs.json.numFailedTests).toBe(1);
  });
});

test('under waitForUnhandledRejections, a rejection at the very end of an attempt is retried', async () => {
  const source = `test('a', [retry(1)], () => { if (currentTest().attempt === 1) Promise.reject(new Error('stray')); });`;
  const { tests } = await run('30', source, { waitForUnhandledRejections: true });
  expect(tests.a.jupiter).toMatchObject({ outcome: 'passed', flaky: true });
});
