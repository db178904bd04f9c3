const { failures, IMPORTS, Project, VERSIONS } = require('../support/project');

const SUITE = `
const off = Boolean(process.env.OFF);
const snap = (value) => { expect(value).toMatchSnapshot(); expect(value).toMatchSnapshot('hint'); };
const rows = valueSource(1, 2);
const broken = methodSource(() => { if (off) throw new Error('down'); return [1]; });
test('disabled', [disabledIf(off), rows], snap);
test('disabled:', [disabledIf(off), rows], snap);
test('two\\nlines', [disabledIf(off), rows], snap);
test('deselected', [tag('slow'), rows], snap);
test('failed source', [broken], snap);
test('empty source', [methodSource(() => (off ? [] : [1]), { allowEmpty: true })], snap);
test('guarded source', [valueSource(1), when(!off, valueSource(2))], snap);
test('one case', [rows, disabledIfArguments((n) => off && n === 2)], snap);
test('plain', [disabledIf(off)], () => snap(1));
test('aborted', () => { assumeFalse(off); snap(1); });
test('swallowed', [extendWith({ name: 'x', handleTestError() {} })], () => { if (off) throw new Error('x'); snap(1); });
test('known bug', [when(off, expectedToFail())], () => { snap(off ? 'wrong' : 1); expect(off).toBe(false); });
describe('block', [disabledIf(off), displayNames((name) => name + '!')], () => { test('cases', [rows], snap); });
describe('block source', [broken], (n) => { test('inner', () => snap(n)); });
test('partly', () => { assumingThat(!off, () => snap(1)); });
test('repeated', [when(off, repeated(1))], () => { if (!off) snap(1); });
test('shrinks', [rangeSource(0, off ? 1 : 2)], (n) => expect(n).toMatchSnapshot());
if (!off) test('removed', () => expect(1).toMatchSnapshot());`;

const SNAPSHOT = '__snapshots__/a.test.js.snap';

describe.each(VERSIONS)('on Jest %s', (version) => {
  test('jest -u keeps the snapshots of whatever did not run, and still removes obsolete ones', async () => {
    const project = new Project(version, {
      'a.test.js': IMPORTS + SUITE,
      'b.test.js': `/** @tags slow */ test('unloaded', () => expect(1).toMatchSnapshot());`,
    });
    expect(failures(await project.jest(['-u']))).toEqual([]);
    const [before, unloaded] = [project.read(SNAPSHOT), project.read('__snapshots__/b.test.js.snap')];

    const { json } = await project.jest(['-u'], { OFF: '1', JUPITER_TAGS: '!slow' });
    expect(json.numFailedTests).toBe(2);
    expect(project.read(SNAPSHOT)).toBe(before.replace(/\nexports\[`(?:removed|shrinks \[2\] 1) 1`\].*\n/g, ''));
    expect(before).toMatch(/removed 1[^]*shrinks \[2\]/);
    expect(project.read('__snapshots__/b.test.js.snap')).toBe(unloaded);

    const kept = project.read(SNAPSHOT);
    await project.jest(['-u', '-t', '^one case \\[1\\] 1$']);
    expect(project.read(SNAPSHOT)).toBe(kept);
  });

  test('jest -u keeps every snapshot when a title could not be made', async () => {
    const project = new Project(
      version,
      `test('a', [displayNames(() => process.env.TITLE)], () => expect(1).toMatchSnapshot());`,
    );
    await project.jest(['-u'], { TITLE: 'renamed' });
    expect((await project.jest(['-u'])).outcomes).toEqual({ a: 'failed' });
    expect(project.read(SNAPSHOT)).toContain('renamed 1');
  });

  test('retry writes and counts the snapshots of its last attempt alone', async () => {
    const project = new Project(
      version,
      `
      test('before', () => expect('kept').toMatchSnapshot());
      test('flaky', [retry(2)], () => {
        const { attempt } = currentTest();
        expect(process.env.SECOND && attempt > 1 ? 3 : attempt).toMatchSnapshot();
        if (!process.env.SECOND) expect(attempt).toBe(3);
      });`,
    );
    expect((await project.jest(['--ci=false'])).json).toMatchObject({ success: true, snapshot: { added: 2 } });
    expect(project.read(SNAPSHOT).match(/^exports.*/gm)).toEqual([
      'exports[`before 1`] = `"kept"`;',
      'exports[`flaky 1`] = `3`;',
    ]);

    const again = await project.jest(['--ci'], { SECOND: '1' });
    expect(again.json).toMatchObject({ success: true, snapshot: { matched: 2, unmatched: 0, unchecked: 0 } });
    expect(again.tests.flaky.jupiter.failedAttempts).toEqual([expect.stringContaining('toMatchSnapshot')]);
  });

  test('concurrent cases have snapshots of their own', async () => {
    const project = new Project(
      version,
      `
      test.concurrent('c', [valueSource(30, 1)], async (ms) => { await new Promise((go) => setTimeout(go, ms)); expect(ms).toMatchSnapshot(); });`,
    );
    await project.jest(['--ci=false']);
    expect(project.read(SNAPSHOT).match(/^exports.*/gm)).toEqual([
      'exports[`c [1] 30 1`] = `30`;',
      'exports[`c [2] 1 1`] = `1`;',
    ]);
  });
});
