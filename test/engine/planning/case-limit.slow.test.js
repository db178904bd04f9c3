const { IMPORTS, Project } = require('../../helpers/project');

describe.each([
  [
    'a test in a block',
    `describe('a', [rangeSource(0, 600), opens], () => { test('b', [rangeSource(0, 1000)], () => {}); });`,
    ['closed'],
  ],
  [
    'a block in a block',
    `describe('a', [rangeSource(0, 600)], () => { describe('b', [rangeSource(0, 1000)], () => { test('c', () => {}); }); });`,
    [],
  ],
])('a file whose sources multiply past its limit, with %s,', (_, suite, events) => {
  const snapshot = '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`a 1`] = `1`;\n';
  let project, result;
  beforeAll(async () => {
    const opens = `const opens = enabledIf((context) => (context.parent.kind === 'file' && context.onClose(() => trace('closed')), true));`;
    const files = {
      'a.test.js': `${IMPORTS} ${opens} test('plain', () => trace('ran')); ${suite}`,
      '__snapshots__/a.test.js.snap': snapshot,
    };
    project = new Project('30', files, { settings: { maxCases: 1000 } });
    result = await project.jest(['-u'], { NODE_OPTIONS: '--max-old-space-size=1024' });
  });

  test('fails the run', () => {
    expect(result.code).toBe(1);
  });

  test('runs no test, and closes what planning opened', () => {
    expect(result.events).toEqual(events);
  });

  test('names the limit, and how to raise it', () => {
    expect(result.stderr).toMatch(/past the limit of 500000 cases.*set maxCases above that limit/);
  });

  test('keeps its snapshots under -u', () => {
    expect(project.read('__snapshots__/a.test.js.snap')).toBe(snapshot);
  });
});

test('a higher maxCases raises the limit of the file', async () => {
  const suite = `describe('a', [rangeSource(0, 700)], () => { describe('b', [rangeSource(0, 1000)], () => { test('c', () => {}); }); });`;
  const { stderr } = await new Project('30', suite, { settings: { maxCases: 600_000 } }).jest();
  expect(stderr).toContain('past the limit of 600000 cases');
});
