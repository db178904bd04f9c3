const { Project, run } = require('../../helpers/project');

const head = `const { enabledIf, enabledOnOs, tag, test } = require('jest-jupiter');`;
const project = new Project('30', {
  'a.test.js': `${head} test('fast', [tag('fast'), enabledIf(true)], () => {});`,
  'b.test.js': `${head} test('slow', [enabledOnOs('aix')], () => {});`,
  'good.txt': 'fast\nslow\n',
  'bad.txt': 'fast\nfsat\n',
});

describe('--strict', () => {
  test.each([
    [['--tags', 'fsat'], 'No test was selected by the tags "fsat"'],
    [['--deactivate', 'enabledIff'], 'deactivate: "enabledIff" matches no condition'],
    [['--fail-on-skip', 'nothing'], 'failOnSkip: "nothing" matches no condition'],
    [['--test-list', 'bad.txt'], '"fsat" matches no test'],
    [['plan', '--tags', 'fsat'], 'No test was selected'],
  ])('fails %j', async (args, message) => {
    const { code, stderr } = await project.command([...args, '--strict']);
    expect([code, stderr.split('fails under strict')[1]]).toEqual([1, expect.stringContaining(message)]);
  });

  test('passes when all match, and takes no value', async () => {
    const args = ['--deactivate', 'enabledIf', '--test-list', 'good.txt', '--strict', 'test.js'];
    expect((await project.command(args)).code).toBe(0);
  });

  test('says what it could not check in files that were not loaded, and passes', async () => {
    const { code, stderr } = await project.command([
      '--strict',
      '--tags=fast',
      '--fail-on-skip=needsLicence',
      '--test-list=good.txt',
    ]);
    expect([code, stderr.match(/"\w+" may be meant for a file that was not loaded/g).length]).toEqual([0, 2]);
  });

  test.each([['--strict=false'], ['--strict', 'false']])('refuses %s', async (...args) => {
    expect((await project.command(args)).stderr).toContain('--strict takes no value');
  });
});

test('a near miss is named even when files were not loaded, and another pattern is not', async () => {
  const { stderr } = await project.command(['--tags=fast', '--fail-on-skip=enabledIff,needsDatabase']);
  expect(stderr.match(/failOnSkip: .*/g)).toEqual([
    expect.stringMatching(/"enabledIff" .* Did you mean "enabledIf"\?/),
  ]);
});

test('a variable can turn strict off', async () => {
  expect(
    (await run('30', `test('t', () => {});`, { settings: { strict: true, tags: 'x' }, env: { JUPITER_STRICT: '0' } }))
      .code,
  ).toBe(0);
});

test('a variable that is neither on nor off is refused, and not quoted', async () => {
  const { stderr } = await project.command([], { JUPITER_STRICT: 'hunter2' });
  expect(stderr).toBe('jest-jupiter: JUPITER_STRICT is neither on nor off. Set it to 1 or 0, or to true or false.\n');
});

test('strict says that it needs the reporter', async () => {
  const { stdout, stderr } = await run('30', `test('t', () => {});`, {
    settings: { strict: true },
    reporters: ['default'],
  });
  expect(stdout + stderr).toContain('strict checks nothing, because the jest-jupiter reporter is not in use');
});

test('the name of each built-in condition counts as matched, where no test has it', async () => {
  const builtIns = Object.keys(require('../../../build')).filter((name) => /^(?:en|dis)abled/.test(name));
  const names = [...builtIns, 'anyOf', 'dependsOn', 'stepwise', '*Reachable'].join();
  const { code, stderr } = await new Project('30', `test('a', () => {});`).command([
    '--strict',
    '--fail-on-skip',
    names,
    '--deactivate',
    names,
  ]);
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('matches no')]);
});
