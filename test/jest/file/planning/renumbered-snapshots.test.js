const { IMPORTS, Project, VERSIONS } = require('../../../helpers/project');

const SNAPSHOT = '__snapshots__/a.test.js.snap';
const SUITE = `${IMPORTS}
  const trees = process.env.TREES.split(',');
  const grow = (tree) => (process.env.BROKEN ? tree : tree.toUpperCase());
  const snap = (tree) => expect(grow(tree)).toMatchSnapshot();
  test('default', [valueSource(...trees)], snap);
  test('pattern', [valueSource(...trees), caseTitle('{0}: 7 is no {index}')], (tree) => expect(grow(tree)).toMatchSnapshot('a: 1'));
  test('parse', () => snap('fir'));
  test('parse: trees', [valueSource(...trees)], snap);
  test('retried', [valueSource(...trees), retry(1)], snap);
  test.concurrent('concurrent', [valueSource(...trees)], async (tree) => snap(tree));
  test('repeats', [repeated(trees.length)], () => snap('pine'));
  describe('block\\n2', [valueSource(...trees)], (outer) => {
    test('plain', () => snap(outer));
    test('inner', [valueSource(...trees)], (inner) => snap(outer + inner));
  });`;
const [BEFORE, AFTER] = [{ TREES: 'oak,elm,elm' }, { TREES: 'ash,yew,oak,elm,elm' }];
const keysOf = (text) => text.match(/^exports.*/gm);

describe.each(VERSIONS)('with rows put first, on Jest %s', (version) => {
  let stored;
  const renumbered = () => new Project(version, { 'a.test.js': SUITE, [SNAPSHOT]: stored });

  beforeAll(async () => {
    const project = new Project(version, { 'a.test.js': SUITE });
    await project.jest(['--ci=false'], BEFORE);
    stored = project.read(SNAPSHOT);
  });

  describe('a broken function', () => {
    let project, list;
    beforeAll(async () => {
      project = renumbered();
      ({ list } = await project.jest(['--ci=false'], { ...AFTER, BROKEN: '1' }));
    });

    test('fails every case that has a snapshot, and no new case', () => {
      const isNew = ({ fullName }) => /ash|yew|repetition [45]/.test(fullName);
      expect(list.filter((test) => (test.status === 'passed') !== isNew(test))).toEqual([]);
    });

    test('leaves the stored snapshots in the file', () => {
      expect(keysOf(project.read(SNAPSHOT))).toEqual(expect.arrayContaining(keysOf(stored)));
    });
  });

  describe('a sound function under --ci', () => {
    let project, json;
    beforeAll(async () => {
      project = renumbered();
      ({ json } = await project.jest(['--ci'], AFTER));
    });

    test('matches every stored snapshot', () => {
      expect(json.snapshot).toMatchObject({ matched: keysOf(stored).length, unchecked: 0 });
    });

    test('leaves the file as it is', () => {
      expect(project.read(SNAPSHOT)).toBe(stored);
    });
  });

  test('jest -u gives the file that a first run would', async () => {
    const [updated, fresh] = [renumbered(), new Project(version, { 'a.test.js': SUITE })];
    for (const project of [updated, fresh]) await project.jest(['-u'], AFTER);
    expect(updated.read(SNAPSHOT)).toBe(fresh.read(SNAPSHOT));
  });

  test('jest -u keeps the snapshots of the cases that it does not run', async () => {
    const project = renumbered();
    await project.jest(['-u', '-t', 'oak'], { TREES: 'elm,elm,oak' });
    expect(keysOf(project.read(SNAPSHOT))).toHaveLength(keysOf(stored).length);
  });
});
