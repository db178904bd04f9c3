// What seldom happens, and so is in no test of a feature. `npm run coverage` shows more of the kind.
const { evaluate } = require('../../build/entries/testkit');
const { extendWith, fixture } = require('../../build');
const { durationText } = require('../../build/support/text/duration');
const { compiledBy } = require('../helpers/compilers');
const { dataFiles } = require('../helpers/data-files');
const { failures, IMPORTS, Project, run } = require('../helpers/project');
const { suite } = require('../helpers/sharing');

const { csv, yaml } = dataFiles();

test.each([
  [1234, '1.2 s'],
  [61_400, '1 min 1 s'],
])('%d ms are shown as %s', (ms, shown) => {
  expect(durationText(ms)).toBe(shown);
});

test('a YAML merge of something that is no mapping is refused', async () => {
  expect((await yaml('- <<: 1\n  a: 2\n')).rows).toContain('<< needs a mapping');
});

test('a JSON cell with a key twice is read, with a notice', async () => {
  const { rows, warnings } = await csv('"{""a"":1,""a"":2}"\n', { types: ['json'] });
  expect([rows, warnings]).toEqual([[[{ a: 2 }]], [expect.stringContaining('is there twice')]]);
});

test('evaluate says that it cannot set up a run fixture', async () => {
  const shared = fixture({ name: 'db', scope: 'run', setup() {} });
  const { error } = await evaluate(extendWith({ name: 'asks', condition: ({ use }) => use(shared) }));
  expect(error.message).toContain('needs a run of Jest, and evaluate starts none');
});

const reporter = (options) => ({
  'jest.config.js': `module.exports = { preset: 'jest-jupiter', transform: {}, reporters: ['default', ['jest-jupiter/reporter', ${options}]] };`,
});

test.each([
  [
    'another testRunner',
    { 'jest.config.js': `module.exports = require('jest-jupiter/config').withJupiter({ testRunner: './own.js' });` },
    'cannot replace testRunner "./own.js"',
  ],
  ['a pathRoot that is not there', reporter(`{ xml: 'r.xml', pathRoot: 'gone' }`), 'which is not a folder'],
  [
    'two fixtures of one name from one call',
    {
      'fixtures.js': `${IMPORTS} [exports.a, exports.b] = [1, 2].map((n) => fixture({ name: 'db', scope: 'run', setup: () => n }));`,
      'a.test.js': suite(`jest.resetModules(); test('a', [inject(fixtures.b)], () => {});`),
    },
    'Several fixtures named "db" are defined by one call',
  ],
  ['metadata that is no object', reporter(`{ xml: 'r.xml', metadata: () => 'text' }`), 'Return an object of texts'],
  [
    'a Map that holds a function, from a run fixture',
    {
      'fixtures.js': `${IMPORTS} exports.map = fixture({ name: 'map', scope: 'run', setup: () => new Map([['a', () => {}]]) });`,
      'a.test.js': suite(`test('a', [inject(fixtures.map)], () => {});`),
    },
    '.values()][0]',
  ],
])('%s fails the run, and is named', async (_, files, message) => {
  const { code, stderr } = await run('30', { 'a.test.js': `test('a', () => {});`, ...files });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test('audit refuses a flag that it does not have', async () => {
  const { code, stderr } = await new Project('30', {}).command(['audit', 'r.json', '--colour']);
  expect([code > 0, stderr]).toEqual([true, expect.stringContaining('It takes --allow <names>')]);
});

test('-t says when it could not look at the cases of a test', async () => {
  const source = `test('a', [methodSource(() => { throw new Error('no rows'); })], () => {}); test('b', () => {});`;
  const { outcomes, stderr } = await run('30', source, { args: ['-t', 'a .1. x|b'] });
  expect(outcomes.b).toBe('passed');
  expect(stderr).toContain('-t could not look at the cases of "a"');
});

test("a bad table of an annotated test.each fails as Jest's own does", async () => {
  const result = await run('30', `test.each([])('a', [tag('t')], () => {});`);
  expect(failures(result)).toEqual([expect.stringContaining('empty Array of table data')]);
});

test('a test that its environment turns into a skip says so', async () => {
  const files = {
    'environment.js': `module.exports = class extends require('jest-environment-node').TestEnvironment {
      handleTestEvent({ name, test }) { if (name === 'run_describe_finish') this.test.status = 'skip'; else this.test = test ?? this.test; }
    };`,
    'a.test.js': `${IMPORTS} test('a', [tag('t')], () => {});`,
  };
  const { reasons } = await run('30', files, { testEnvironment: './environment.js' });
  expect(reasons).toEqual({ a: 'skipped by the test environment' });
});

test('plan refuses a project whose config differs each time that it is read', async () => {
  const config = `module.exports = () => ({ preset: 'jest-jupiter', transform: {}, id: String(Math.random()) });`;
  const project = new Project('30', { 'jest.config.js': config, 'a.test.js': `test('a', () => {});` });
  const { code, stderr } = await project.command(['plan']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('plan cannot tell which runner the project')]);
});

test('a skip in a project with another testRunner has a reason in the report', async () => {
  const config = `module.exports = { transform: {}, reporters: [['jest-jupiter/reporter', { json: 'r.json' }]] };`;
  const project = new Project('30', { 'jest.config.js': config, 'a.test.js': `test.skip('a', () => {});` });
  await project.jest();
  expect(project.read('r.json')).toContain('skipped in a file that the jest-jupiter runner did not run');
});

test.each([
  [
    'a module cannot be read',
    `const { readFileSync } = fs; fs.readFileSync = (path, ...rest) => isScan() && /helper/.test(path) ? fail() : readFileSync(path, ...rest);`,
    'helper.js cannot be read',
  ],
  [
    'the scan cannot start',
    `const { _load } = Module; Module._load = (request, ...rest) => /tag-scan/.test(request) ? fail() : _load(request, ...rest);`,
    'the scan failed: refused',
  ],
])('a file is loaded, and the summary says why, when %s', async (_, fault, cause) => {
  const files = {
    'fault.cjs': `const fs = require('fs'), Module = require('module'), isScan = () => /module-reader/.test(new Error().stack),
      fail = () => { throw new Error('refused'); }; ${fault}`,
    'helper.js': `${IMPORTS} exports.db = tag('db');`,
    'a.test.js': `${IMPORTS} test('a', [require('./helper').db], () => {});`,
  };
  const env = { NODE_OPTIONS: '-r ./fault.cjs', JUPITER_TAGS: 'db' };
  const { outcomes, stderr } = await run('30', files, { env, args: ['--verbose'] });
  expect([outcomes, stderr]).toEqual([{ a: 'passed' }, expect.stringContaining(cause)]);
});

test('a rejection that a timed-out attempt left, and that is handled soon after, fails nothing', async () => {
  const source = `let finish;
    test('a', [retry(1), timeout(50)], async () => {
      if (currentTest().attempt === 2) return new Promise((resolve) => finish(resolve));
      const resolve = await new Promise((given) => (finish = given));
      const rejected = Promise.reject(new Error('handled late'));
      setImmediate(() => (rejected.catch(() => {}), setImmediate(resolve)));
    });`;
  const { code, stderr } = await run('30', source, { waitForUnhandledRejections: true });
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('handled late')]);
});

test('a decorator that is lost between two which replace its method is named', async () => {
  const source = `import { BeforeEach, Suite, Test } from 'jest-jupiter/decorators';
    const wrap = (method: any, _: unknown) => function (this: unknown) { return method.call(this); };
    @Suite() class Shop { @wrap @BeforeEach() @wrap opens() {} @Test() sells() {} }`;
  const { files, config } = compiledBy('ts-jest', 'standard');
  const { stderr } = await run('30', { 'a.test.ts': source, ...files }, config);
  expect(stderr).toContain('has no effect, since other decorators replace the method');
});

test('a Jest whose circus cannot be found is named, with the fix', async () => {
  const fault = `const Module = require('module'), { _resolveFilename } = Module;
    Module._resolveFilename = (request, ...rest) => _resolveFilename(request === 'jest-circus/package.json' ? 'gone' : request, ...rest);`;
  const files = { 'fault.cjs': fault, 'a.test.js': `test('a', () => {});` };
  const { code, stderr } = await run('30', files, { env: { NODE_OPTIONS: '-r ./fault.cjs' } });
  expect([code, stderr]).toEqual([1, expect.stringContaining('cannot find the jest-circus of the running Jest')]);
});
