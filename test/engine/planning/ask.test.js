const {
  disabledIf,
  disabledIfArguments,
  enabledIf,
  enabledIfReachable,
  extendWith,
  tag,
  when,
} = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');

describe.each([
  ['throws', enabledIf(() => JSON.parse('{')), /The condition enabledIf failed: .*JSON/],
  ['rejects', disabledIf(() => Promise.reject('no')), /disabledIf failed: it threw "no"/],
  ['hangs', enabledIf(() => new Promise(() => {})), /timed out after 20 ms.*conditionTimeout/],
  ['gives a string', enabledIf(({ env }) => env.TOKEN), /it gave a string, not a boolean/],
  [
    'gives a bare boolean',
    extendWith({ name: 'mine', condition: () => true }),
    /mine failed: it gave a boolean. Return { enabled/,
  ],
  ['is a bad when', when(() => 1, tag('a')), /predicate of when failed: it gave a number/],
  ['has a bad address', enabledIfReachable(({ env }) => env.TOKEN), /but got the value of TOKEN/],
  ['has no arguments to judge', disabledIfArguments(() => true), /this test has no arguments/],
])('a condition that %s', (_, annotation, message) => {
  let outcome, error;
  beforeAll(async () => {
    ({ outcome, error } = await evaluate(annotation, {
      env: { TOKEN: 'hunter2' },
      settings: { conditionTimeout: 20 },
    }));
  });

  test('fails its test', () => {
    expect(outcome).toBe('failed');
  });

  test('says what went wrong', () => {
    expect(error.message).toMatch(message);
  });

  test('does not show the value of a variable', () => {
    expect(error.stack).not.toContain('hunter2');
  });
});
