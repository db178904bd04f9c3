const { failures, IMPORTS, Project, VERSIONS } = require('../../../helpers/project');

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
const UNLOADED = '__snapshots__/b.test.js.snap';

describe.each(VERSIONS)('jest -u on Jest %s', (version) => {
  describe('once tests that had snapshots no longer run', () => {
    let first, second, byName;
    beforeAll(async () => {
      const project = new Project(version, {
        'a.test.js': IMPORTS + SUITE,
        'b.test.js': `/** @tags slow */ test('unloaded', () => expect(1).toMatchSnapshot());`,
      });
      const update = async (args, env) => ({
        result: await project.jest(['-u', ...args], env),
        snapshots: project.read(SNAPSHOT),
        unloaded: project.read(UNLOADED),
      });
      first = await update([]);
      second = await update([], { OFF: '1', JUPITER_TAGS: '!slow' });
      byName = await update(['-t', '^one case \\[1\\] 1$']);
    });

    test('the first run passes, and writes the snapshots that will become obsolete', () => {
      expect(failures(first.result)).toEqual([]);
      expect(first.snapshots).toMatch(/removed 1[^]*shrinks \[2\]/);
    });

    test('only the two tests whose source throws fail', () => {
      expect(second.result.json.numFailedTests).toBe(2);
    });

    test('the snapshots of a removed test and a removed case go, and all others stay', () => {
      expect(second.snapshots).toBe(first.snapshots.replace(/\nexports\[`(?:removed|shrinks \[2\] 1) 1`\].*\n/g, ''));
    });

    test('a file that its tags kept from loading keeps its snapshots', () => {
      expect(second.unloaded).toBe(first.unloaded);
    });

    test('running one case by name keeps the snapshots of all the rest', () => {
      expect(byName.snapshots).toBe(second.snapshots);
    });
  });

  describe('when a title could not be made', () => {
    let project, outcomes;
    beforeAll(async () => {
      project = new Project(
        version,
        `test('a', [displayNames(() => process.env.TITLE)], () => expect(1).toMatchSnapshot());`,
      );
      await project.jest(['-u'], { TITLE: 'renamed' });
      ({ outcomes } = await project.jest(['-u']));
    });

    test('the test fails under its written name', () => {
      expect(outcomes).toEqual({ a: 'failed' });
    });

    test('the snapshot under its earlier title stays', () => {
      expect(project.read(SNAPSHOT)).toContain('renamed 1');
    });
  });
});
