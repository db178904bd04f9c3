const { VERSIONS } = require('../../helpers/project');
const { runTracedSuite } = require('../../helpers/traced-suite');

const SUITE = `
      const file = traced('file', 'file');
      const block = traced('block', 'suite', ({ use }) => use(file));
      const own = traced('own', 'test', ({ use }) => use(block));
      const disposable = fixture({ name: 'd', setup: () => ({ [Symbol.asyncDispose]: async () => trace('disposed') }) });
      describe('one', () => {
        test('a', [methodSource(async ({ use }) => [await use(file), 'b']), inject(own), when(false, inject(own)), inject(disposable)], (row, value, absent, _, done) => { trace([row, value, absent]); done(); });
      });
      describe('two', () => { test('plain', async () => trace(await currentTest().use(own))); });`;

describe.each(VERSIONS)('fixtures on Jest %s', (version) => {
  let events, exitCode;
  beforeAll(async () => {
    ({ events, exitCode } = await runTracedSuite(version, SUITE));
  });
  const lifeOf = (name) => events.filter((event) => event.endsWith(` ${name}`));

  test('can be used by a source, by inject, by one another and through currentTest', () => {
    expect(exitCode).toBe(0);
  });

  test.each([
    ['file', 'file', 1],
    ['block', 'block', 2],
    ['test', 'own', 3],
  ])('a fixture for a %s opens and closes once for each', (_, name, times) => {
    expect(lifeOf(name)).toEqual(
      Array(times)
        .fill([`open ${name}`, `close ${name}`])
        .flat(),
    );
  });

  test('an inject whose when does not hold keeps its position, and gives nothing', () => {
    expect(events.filter((event) => event.includes(','))).toEqual(['file,file,', 'b,file,']);
  });

  test('a value with Symbol.asyncDispose is disposed of after each case', () => {
    expect(events.filter((event) => event === 'disposed')).toHaveLength(2);
  });

  test('open on first use, and close in reverse as their scopes end', () => {
    expect(events).toEqual([
      ...[
        'open file',
        'open block',
        'open own',
        'file,file,',
        'disposed',
        'close own',
        'open own',
        'b,file,',
        'disposed',
        'close own',
        'close block',
      ],
      ...['open block', 'open own', 'file', 'close own', 'close block', 'close file'],
    ]);
  });
});
