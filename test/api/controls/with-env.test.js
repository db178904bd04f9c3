const { IMPORTS, run, VERSIONS } = require('../../helpers/project');

const REPLACEMENTS = {
  'a copy of the original': `const saved = process.env; beforeEach(() => { process.env = { ...saved }; }); afterAll(() => { process.env = saved; });`,
  'a copy of an early copy': `const saved = { ...process.env }; beforeEach(() => { process.env = { ...saved }; });`,
  'a copy that is undone': `let saved; beforeEach(() => { saved = process.env; process.env = { ...saved }; }); afterEach(() => { process.env = saved; });`,
  'a copy that is kept': `beforeEach(() => { process.env = { ...process.env }; });`,
  'jest.replaceProperty': `beforeEach(() => { jest.replaceProperty(process, 'env', {}); }); afterEach(() => jest.restoreAllMocks());`,
};

const replacing = (name, hooks) => `${IMPORTS} ${hooks}
  const sees = () => trace('${name}: ' + process.env.MODE);
  test('one', [withEnv({ MODE: 'one' })], sees);
  describe('block', [withEnv({ MODE: 'outer' })], () => { test('two', [withEnv({ MODE: 'two' })], sees); test('outer', sees); });
  test('none', sees);`;

const REAL = `${IMPORTS}
  const hours = () => new Date(0).getHours();
  const inChild = () => require('child_process').execFileSync(process.execPath, ['-p', 'process.env.KID']).toString().trim();
  test('zone', [withEnv({ TZ: 'Asia/Tokyo' })], () => expect(hours()).toBe(9));
  test('child', [withEnv({ KID: 'x' })], () => expect(inChild()).toBe('x'));
  test('unset in a child', [withEnv({ KID: undefined })], () => expect(inChild()).toBe('undefined'));
  test('fails', [withEnv({ TZ: 'Asia/Tokyo', KID: 'x' })], () => new Promise(() => {}), 10);
  test('restored', () => expect([hours(), inChild()]).toEqual([0, 'outside']));`;
const env = { TZ: 'UTC', KID: 'outside' };

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    const files = Object.entries(REPLACEMENTS).map(([name, hooks], n) => [`${n}.test.js`, replacing(name, hooks)]);
    const overridden = `${IMPORTS} beforeEach(() => { process.env = { ...process.env, MODE: 'hook' }; });
      test('overridden', [withEnv({ MODE: 'ours' })], () => expect(process.env.MODE).toBe('hook'));`;
    const hadValue = `${IMPORTS} const saved = { ...process.env }; beforeEach(() => { process.env = { ...saved }; });
      describe('block', [withEnv({ NODE_ENV: 'production' })], () => { test('had a value', () => expect(process.env.NODE_ENV).toBe('production')); });`;
    result = await run(
      version,
      { ...Object.fromEntries(files), 'real.test.js': REAL, 'hook.test.js': overridden, 'value.test.js': hadValue },
      { env },
    );
  });

  test.each(Object.keys(REPLACEMENTS))('each test has its own value where process.env is replaced by %s', (name) => {
    expect(result.events.filter((event) => event.startsWith(`${name}:`))).toEqual(
      ['one', 'two', 'outer', 'undefined'].map((value) => `${name}: ${value}`),
    );
  });

  test.each([
    ["a hook's own value wins", 'overridden'],
    ["a block's value replaces one that was there", 'block had a value'],
    ['TZ sets the time zone', 'zone'],
    ['a child process inherits a variable', 'child'],
    ['a child process lacks one that is unset', 'unset in a child'],
    ['the real environment is restored, even after a timeout', 'restored'],
  ])('%s', (_, name) => expect([result.outcomes[name], result.errors[name]]).toEqual(['passed', '']));

  describe('in a worker thread', () => {
    let inThread;
    beforeAll(async () => {
      const files = { 'a.test.js': REAL, 'b.test.js': `test('b', () => {});` };
      inThread = await run(version, files, { env, args: ['--workers', '--workerThreads'] });
    });

    test('a child process still inherits', () =>
      expect(inThread.outcomes).toMatchObject({ child: 'passed', restored: 'passed' }));
    test('the summary says that TZ cannot work', () => {
      expect(inThread.stderr).toContain('withEnv sets TZ, but a worker thread cannot change its time zone');
    });
  });
});
