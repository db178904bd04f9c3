const { runTracedSuite } = require('../../helpers/traced-suite');
const { VERSIONS } = require('../../helpers/project');

const SUITE = `
      const check = (name, ms) => async () => { await sleep(ms); expect(currentTest().name).toBe(name); currentTest().report('ms', ms); };
      globalThis.test.concurrent('p1', check('p1', 30));
      globalThis.test.concurrent('p2', check('p2', 1));
      const seen = new Set();
      for (const ms of [20, 1]) test.concurrent('twin', async () => { await sleep(ms); expect(seen.has(currentTest())).toBe(false); seen.add(currentTest()); });
      describe('block', [concurrent(), extendWith({ name: 'x', beforeEach: (c) => c.store('s').set('name', c.name) })], () => {
        let ready, release;
        const gate = new Promise((resolve) => (release = resolve));
        beforeAll(async () => { await sleep(20); ready = true; });
        const own = fixture({ name: 'own', setup: ({ name }) => name });
        for (const name of ['e1', 'e2']) test(name, [inject(own)], async (value) => {
          expect(ready).toBe(true);
          if (name === 'e2') release();
          await gate;
          expect([value, currentTest().name, currentTest().store('s').get('name')]).toEqual([name, name, name]);
        });
      });
      describe('errors', () => {
        afterEach(() => trace(currentTest().fullName + ': ' + currentTest().error?.message));
        globalThis.test('plain', () => fail('one'));
        test('injected', [inject(tempDir)], () => fail('two'));
        test('fine', () => {});
        afterAll(() => expect(currentTest).toThrow('no test is running'));
      });`;

describe.each(VERSIONS)('currentTest on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await runTracedSuite(version, SUITE);
  });

  test.each([
    ["is right in each of Jest's own concurrent tests", /^p\d$/],
    ['tells apart concurrent tests of the same name', /^twin$/],
    ['has its own name, fixtures and store in each test of a concurrent block', /^block /],
  ])('%s', (_, names) => {
    const outcomes = result.tests.filter(({ fullName }) => names.test(fullName)).map(({ outcome }) => outcome);
    expect(outcomes).toEqual(['passed', 'passed']);
  });

  test("has the test's error in afterEach, with annotations or without", () => {
    expect(result.events).toEqual(['errors plain: one', 'errors injected: two', 'errors fine: undefined']);
  });

  test('fails no test but those that throw on purpose', () => {
    const { said } = result;
    expect(Object.keys(said).filter((name) => said[name] !== 'passed')).toEqual(['errors plain', 'errors injected']);
  });
});
