const { failures, run, VERSIONS } = require('../../helpers/project');

const SUITE = `
      const t = [tag('t')];
      it('it', t, () => {});
      test.skip('skip', t, () => {});
      test.todo('todo', t);
      test.failing('failing', t, () => { throw new Error('expected'); });
      test.concurrent('concurrent', t, async () => {});
      test.concurrent.failing('concurrent failing', t, async () => { throw new Error('expected'); });
      test.each([[1, 2]])('each %i', [...t, inject(testContext)], (a, b, context, done) => {
        expect([a, b, context.arguments]).toStrictEqual([1, 2, [1, 2]]);
        done();
      });
      test.each\`\n a\n \${3}\`('table $a', t, ({ a }) => expect(a).toBe(3));
      test.each([1])('both %i', [...t, valueSource('x')], (a, b) => expect([a, b]).toEqual([1, 'x']));
      test.failing.each([1])('failing each %i', t, () => { throw new Error('expected'); });
      describe.each(['x'])('block %s', t, (x) => { test('inner', () => expect(x).toBe('x')); });
      describe.skip('skipped block', t, () => { test('inner', () => {}); });
      describe('annotated later', () => { globalThis.test('global', () => {}); annotate(...t); });`;

/** Each way to declare a test, with the full name and the status of the test that it makes. */
const DECLARED = [
  ['it', 'it', 'passed'],
  ['test.skip', 'skip', 'pending'],
  ['test.todo', 'todo', 'todo'],
  ['test.failing', 'failing', 'passed'],
  ['test.concurrent', 'concurrent', 'passed'],
  ['test.concurrent.failing', 'concurrent failing', 'passed'],
  ['test.each with injected values and done', 'each 1', 'passed'],
  ['test.each with a template table', 'table 3', 'passed'],
  ['test.each with a source as well', 'both 1 [1] x', 'passed'],
  ['test.failing.each', 'failing each 1', 'passed'],
  ['describe.each', 'block x inner', 'passed'],
  ['describe.skip', 'skipped block inner', 'pending'],
  ["annotate after a test of Jest's own", 'annotated later global', 'passed'],
];

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, SUITE);
  });

  test.each(DECLARED)('%s takes annotations', (_, fullName, status) => {
    expect(result.tests[fullName]).toMatchObject({ status, jupiter: { tags: ['t'] } });
  });

  test('each declaration makes one test, in the order written', () => {
    expect(result.list.map(({ fullName }) => fullName)).toEqual(DECLARED.map(([, fullName]) => fullName));
  });

  test('no declaration fails its test or the file', () => {
    expect(failures(result)).toEqual([]);
  });
});
