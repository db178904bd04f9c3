const { run, VERSIONS } = require('../../../helpers/project');
const { TAGGED } = require('../../../helpers/tagged-files');

describe.each(VERSIONS)('a tag filter on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, TAGGED, { env: { JUPITER_TAGS: '!db' }, args: ['--workers'] });
  });

  test('evaluates nothing of a deselected test, and does not load a ruled-out file', () => {
    expect(result.events).toEqual(['fast']);
  });

  test('marks the test and the file as deselected', () => {
    expect(result.outcomes).toEqual({ fast: 'passed', 'db rows': 'deselected', '(file not loaded)': 'deselected' });
  });

  test('has Jest count them as pending in a run that passes', () => {
    expect(result.json).toMatchObject({ success: true, numPendingTests: 2 });
  });

  test('does not list them as skipped', () => {
    expect(result.stderr).not.toContain('Skipped');
  });
});

test.each([
  ['name', `({ name }) => name.includes('card')`],
  ['full name', `({ fullName }) => fullName.includes('card')`],
  ['parent', `({ parent, name }) => parent?.name === 'pays' && name.includes('card')`],
  ['own tags', `({ tags }) => tags.includes('plastic')`],
])('a tag that a case gets by its %s selects it', async (_, holds) => {
  const suite = `annotate(when(${holds}, tag('smoke')));
    test('pays', [valueSource(row('card').with(tag('plastic')), 'cash')], (how) => trace(how));`;
  expect((await run('30', suite, { env: { JUPITER_TAGS: 'smoke' } })).events).toEqual(['card']);
});
