const { run, VERSIONS } = require('../../../helpers/project');

const SUITE = `
      test('cases', [rangeSource(0, 8), disabledIfArguments((n) => n % 2 === 1)], () => {});
      describe('all', [stepwise()], () => {
        describe('steps', () => { for (const n of [1, 2, 3, 4]) test('s' + n, () => trace(n)); });
      });`;

describe.each(VERSIONS)('--randomize on Jest %s', (version) => {
  let cases, events;
  beforeAll(async () => {
    const result = await run(version, SUITE, { args: ['--randomize', '--seed=3'] });
    cases = result.list.filter(({ fullName }) => fullName.startsWith('cases'));
    events = result.events;
  });

  test('shuffles the cases of a test', () => {
    expect(cases.map(({ title }) => title)).not.toEqual(cases.map(({ title }) => title).sort());
  });

  test('leaves each case with its own result', () => {
    for (const { title, jupiter } of cases) expect(jupiter.outcome).toBe(title.at(-1) % 2 ? 'disabled' : 'passed');
  });

  test('keeps the order within a stepwise block', () => {
    expect(events).toEqual(['1', '2', '3', '4']);
  });
});
