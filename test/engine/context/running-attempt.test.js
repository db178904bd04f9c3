// Following work through promises must not show in them.
const { IMPORTS, PATH_SEQUENCER, Project, run } = require('../../helpers/project');

const COMPARES = `() => { expect({ p: Promise.resolve(1) }).toEqual({ p: Promise.resolve(1) }); expect(Promise.resolve()).toMatchSnapshot(); }`;

// Jest 30.5 follows work itself, and so has these symbols on its promises with or without us.
describe('on Jest 29', () => {
  let project, result;
  beforeAll(async () => {
    project = new Project(
      '29',
      {
        'order.js': PATH_SEQUENCER,
        'a.test.js': `${IMPORTS}
        test('prints', [inject(testContext)], () => trace(require('util').inspect(Promise.resolve(), { depth: 9, showHidden: true })));
        test('times out', [inject(testContext)], () => new Promise(() => {}), 10);`,
        'b.test.js': `test('plain', ${COMPARES});`,
        'c.test.js': `const { tag, test, valueSource } = require('jest-jupiter');
        test('imports us', ${COMPARES}); test('tagged', [tag('t')], ${COMPARES}); test('case', [valueSource(1)], ${COMPARES});`,
      },
      { testSequencer: './order.js' },
    );
    result = await project.jest(['--ci=false'], { NOT_TO_BE_SEEN: 'hunter2' });
  });

  test.each(['plain', 'imports us', 'tagged', 'case [1] 1'])(
    'promises are equal as they are without us: %s',
    (name) => {
      expect([result.outcomes[name], result.errors[name]]).toEqual(['passed', '']);
    },
  );

  test.each(['b', 'c'])('a snapshot of one has nothing of ours: %s.test.js', (name) => {
    const snapshots = project.read(`__snapshots__/${name}.test.js.snap`);
    expect(snapshots).toContain('Promise {');
    expect(snapshots).not.toContain('Origin');
  });

  test('one that is followed does not lead to the attempt or the environment', () => {
    expect(result.events.join()).toContain('Promise');
    expect(result.events.join()).not.toMatch(/hunter2|Attempt/);
  });
});

test('on Jest 30, a snapshot of a promise is the same in a test that is followed', async () => {
  const { errors } = await run(
    '30',
    `test('a', [inject(testContext)], () => expect(Promise.resolve()).toMatchInlineSnapshot('Promise {}'));`,
    { args: ['--ci'] },
  );
  expect(errors).toEqual({ a: '' });
});
