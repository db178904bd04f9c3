const { Project, VERSIONS } = require('../../../helpers/project');

const SUITE = `
  const step = (name, ...list) => test(name, list, () => trace(name));
  describe('chain', [enabledIf((context) => (trace('asked ' + context.name), true))], () => {
    step('last', dependsOn('rows', 'block'));
    step('unrelated');
    test('rows', [valueSource(1, 2), when(true, dependsOn('first'))], (n) => trace('row ' + n));
    describe('block', () => { beforeAll(() => trace('hook')); step('inner'); });
    step('first');
  });
  step('custom', extendWith({ name: 'x', configure: () => ({ dependsOn: ['slow'] }) }));
  step('slow', tag('slow'));
  describe('parked', [disabled('parked')], () => { step('one'); step('two'); });
  step('after parked', dependsOn('parked'));
  step('disabled', disabled('no'), dependsOn('slow'));
  step('ring a', dependsOn('ring b'));
  step('ring b', dependsOn('ring a'));
  test('bad rows', [csvSource('1\\nx', { types: ['int'] })], () => {});
  step('after bad rows', dependsOn('bad rows'));`;

const chosen = ({ outcomes }) =>
  Object.fromEntries(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'deselected'));

describe.each(VERSIONS)('-t for one test on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await new Project(version, SUITE).jest(['-t', '^chain last$']);
  });

  test('runs all that it depends on, first', () => {
    expect(result.events.filter((event) => !event.startsWith('asked'))).toEqual([
      'first',
      'row 1',
      'row 2',
      'hook',
      'inner',
      'last',
    ]);
  });

  test('asks no condition twice, and none of another test', () => {
    const asked = result.events.filter((event) => event.startsWith('asked'));
    expect([asked, asked.includes('asked unrelated')]).toEqual([[...new Set(asked)], false]);
  });

  test('says so in the summary', () => {
    expect(result.stderr).toContain(
      'a.test.js: -t also selects "chain rows", "chain block", "chain first", because of dependsOn.',
    );
  });
});

describe('-t', () => {
  const project = new Project('30', SUITE);

  test.each([
    ["follows an extension's own dependsOn", '^custom$', { custom: 'passed', slow: 'passed' }],
    ['brings in nothing for a test that is skipped anyway', '^disabled$', { disabled: 'disabled' }],
    [
      'runs no more of a disabled block',
      'parked one|after parked',
      { 'parked one': 'disabled', 'parked two': 'disabled', 'after parked': 'disabled' },
    ],
    ['finds a cycle', '^ring a$', { 'ring a': 'failed', 'ring b': 'failed' }],
    [
      'keeps the failure of a bad row',
      'after bad',
      { 'bad rows [1] 1': 'passed', 'bad rows [2] x': 'failed', 'after bad rows': 'disabled' },
    ],
  ])('%s', async (_, pattern, outcomes) => {
    expect(chosen(await project.jest(['-t', pattern]))).toEqual(outcomes);
  });

  test('does not bring in what a tag filter leaves out', async () => {
    const { reasons, stderr } = await project.jest(['-t', '^custom$'], { JUPITER_TAGS: '!slow' });
    expect([reasons.custom, stderr.includes('also selects')]).toEqual([
      'depends on "slow", which was not selected',
      false,
    ]);
  });
});
