const { Project } = require('./project');
const { pageData } = require('./page-data');
const { PRELUDE, suite, whenTraced } = require('./sharing');
const { parseXml } = require('./xml');

const PASSES = `test('passes', () => {});`;
const FAILS = `test('fails', () => expect(1).toBe(2));`;
const REAL_PROCESS = `require('node:vm').runInThisContext('process')`;
const HANGS = `${PRELUDE} test('hangs', () => { trace('ready'); return after('never'); }, 60_000);`;

const hook = (name, body) => ({
  config: { [name]: './hook.js' },
  files: { 'hook.js': `${PRELUDE} module.exports = ${body};` },
});
const reporter = (members, others = ['jest-jupiter/reporter']) => ({
  config: { reporters: ['default', ...others, './hook.js'] },
  files: { 'hook.js': `module.exports = class { ${members} };` },
});
const inFile = (source) => ({ files: { 'a.test.js': source } });
const withFiles = (ending, files) => ({ ...ending, files: { ...ending.files, ...files } });
const sharing = (scope, setup, body = '') => ({
  files: {
    'fixtures.js': `${PRELUDE} exports.ledger = fixture({ name: 'ledger', scope: '${scope}', setup({ onClose }) { ${setup} } });`,
    'a.test.js': suite(`test('uses it', [inject(fixtures.ledger)], async () => { ${body} });`),
  },
});
const COVERED = {
  'lib.js': `exports.used = () => 1;\nexports.unused = () => 2;`,
  'a.test.js': `test('a', () => void require('./lib').used());`,
};
const covering = (functions) => ({
  files: COVERED,
  config: {
    coverageProvider: 'v8',
    collectCoverage: true,
    coverageReporters: [],
    coverageThreshold: { global: { functions } },
  },
});
const NO_BALANCE = `onClose(() => { throw new Error('it does not balance'); });`;

/**
 * Each way in which a run can end. `exit` is the code or signal, `why` what every report must say, and `only` the one mode
 * in which it can happen. `a.test.js` and `b.test.js` pass unless they are given.
 */
const ENDINGS = {
  'every test passes': { exit: 0, quick: true },
  'a test fails': { ...inFile(FAILS), exit: 1, why: /toBe/ },
  'a file does not load': { ...inFile(`throw new Error('no module');`), exit: 1, why: /no module/ },
  'a file has no test': { ...inFile(''), exit: 1, why: /at least one test/ },
  'afterAll fails': {
    ...inFile(`${PASSES} afterAll(() => { throw new Error('unclean'); });`),
    exit: 1,
    why: /unclean/,
  },
  'Jest bails': { ...inFile(FAILS), args: ['--bail'], exit: 1, why: /toBe/ },
  'a failure has its own exit code': { ...inFile(FAILS), args: ['--testFailureExitCode=7'], exit: 7, why: /toBe/ },
  'a passing run is forced to exit': { args: ['--forceExit'], exit: 0 },
  'open handles are looked for': { args: ['--detectOpenHandles'], exit: 0, only: 'in band' },
  'no file is found': { args: ['nothing'], exit: 1, why: /found no test file/ },
  'no file is found, and that is allowed': { args: ['nothing', '--passWithNoTests'], exit: 0 },
  'no test is selected under strict': {
    args: ['--strict', '--tags', 'nothing'],
    exit: 1,
    why: /No test was selected/,
    quick: true,
  },
  'a flaky test is refused': {
    ...inFile(`${PRELUDE} let n = 0; test('a', [retry(2)], () => expect(n++).toBe(1));`),
    args: ['--fail-on-flaky'],
    exit: 1,
    why: /failOnFlaky/,
  },
  'coverage meets its threshold': { ...covering(50), exit: 0 },
  'coverage misses its threshold': { ...covering(100), exit: 1, why: /coverageThreshold[^]*functions/, quick: true },
  'coverage misses its threshold, and Jest is forced to exit': {
    ...covering(100),
    args: ['--forceExit'],
    exit: 1,
    why: /coverageThreshold/,
  },
  'a snapshot is obsolete': {
    files: {
      'a.test.js': `test('a', () => expect(1).toMatchSnapshot());`,
      '__snapshots__/a.test.js.snap': `// Jest Snapshot v1, SNAPSHOT_GUIDE\n\nexports[\`a 1\`] = \`1\`;\n\nexports[\`gone 1\`] = \`1\`;\n`,
    },
    exit: 1,
    why: /1 obsolete snapshot/,
  },
  "a test's mismatch is turned into a skip": {
    ...inFile(
      `${PRELUDE} test('a', [extendWith({ name: 'park', handleTestError: () => abort('parked') })], () => expect(1).toMatchInlineSnapshot('2'));`,
    ),
    args: ['--ci'],
    exit: 0,
    quick: true,
  },
  "a test's mismatch is swallowed": {
    ...inFile(
      `${PRELUDE} test('a', [extendWith({ name: 'mute', handleTestError() {} })], () => expect(1).toMatchInlineSnapshot('2'));`,
    ),
    args: ['--ci'],
    exit: 0,
  },
  'globalSetup throws': { ...hook('globalSetup', `() => { throw new Error(); }`), exit: 1, why: /globalSetup failed/ },
  'globalSetup exits with 0': {
    ...hook('globalSetup', `() => process.exit(0)`),
    exit: 1,
    why: /globalSetup failed, or ended/,
  },
  'globalSetup waits for nothing': {
    ...hook('globalSetup', `() => new Promise(() => {})`),
    exit: 1,
    why: /globalSetup/,
  },
  'globalTeardown throws': {
    ...hook('globalTeardown', `() => { throw new Error(); }`),
    exit: 1,
    why: /globalTeardown failed/,
    quick: true,
  },
  'globalTeardown exits with 0': { ...hook('globalTeardown', `() => process.exit(0)`), exit: 0 },
  'globalTeardown exits with 0 after a failure': {
    ...withFiles(hook('globalTeardown', `() => process.exit(0)`), { 'a.test.js': FAILS }),
    exit: 1,
    why: /toBe/,
  },
  'globalTeardown sets an exit code': {
    ...hook('globalTeardown', `() => { process.exitCode = 3; }`),
    exit: 3,
    why: /exited with code 3/,
  },
  'a late exit listener sets a code': {
    ...hook('globalTeardown', `() => void setTimeout(() => process.on('exit', () => { process.exitCode = 4; }), 100)`),
    exit: 4,
    why: /exited with code 4/,
  },
  'an error is thrown after the run': {
    ...hook('globalTeardown', `() => void setTimeout(() => { throw new Error('too late'); }, 100)`),
    exit: 1,
    why: /Nothing caught[^]*too late/,
  },
  'a promise is rejected after the run': {
    ...hook('globalTeardown', `() => void sleep(100).then(() => { throw new Error('too late'); })`),
    exit: 1,
    why: /Nothing caught[^]*too late/,
  },
  'Jest hangs after the run, and is ended': {
    ...hook('globalTeardown', `() => { setInterval(() => {}, 1000); trace('ready'); }`),
    signal: 'SIGTERM',
    exit: 'SIGTERM',
    why: /ended by SIGTERM/,
  },
  'testResultsProcessor throws': {
    ...hook('testResultsProcessor', `() => { throw new Error(); }`),
    exit: 1,
    why: /testResultsProcessor/,
  },
  'testResultsProcessor fails the run': {
    ...hook('testResultsProcessor', `(results) => ({ ...results, success: false })`),
    exit: 1,
    why: /exited with code 1/,
    quick: true,
  },
  '--outputFile cannot be written': {
    args: ['--json', '--outputFile=no/such/folder.json'],
    exit: 1,
    why: /--outputFile/,
  },
  'another reporter has an error': {
    ...reporter(`getLastError() { return new Error(); }`),
    exit: 1,
    why: /although no test failed/,
  },
  'another reporter cannot be made': {
    ...reporter(`constructor() { throw new Error(); }`),
    exit: 1,
    why: /before any test had started/,
  },
  'another reporter throws at the start': {
    ...reporter(`onRunStart() { throw new Error(); }`),
    exit: 1,
    why: /before the run had finished/,
  },
  'another reporter throws as a file starts': {
    ...reporter(`onTestStart() { throw new Error('no ink'); }`),
    exit: 1,
    why: /no ink/,
  },
  'another reporter throws at each result': {
    ...withFiles(reporter(`onTestResult() { throw new Error('no ink'); }`), {
      'c.test.js': PASSES,
      'd.test.js': PASSES,
      'e.test.js': PASSES,
    }),
    exit: 1,
    why: /no ink/,
  },
  'another reporter throws at the end': {
    ...reporter(`onRunComplete() { throw new Error(); }`),
    exit: 1,
    why: /exited with code 1/,
  },
  'the runner throws': {
    config: { runner: './hook.js' },
    files: { 'hook.js': `module.exports = class { runTests() { throw new Error('no fuel'); } };` },
    exit: 1,
    why: /could not finish the run[^]*no fuel/,
  },
  'a test exits with 0': {
    ...inFile(`test('a', () => process.exit(0));`),
    exit: 1,
    why: /process\.exit|exitCode=0/,
    quick: true,
  },
  "a test exits with 0 under the project's own sequencer": {
    files: {
      'a.test.js': `test('a', () => process.exit(0));`,
      'hook.js': `module.exports = class { sort(tests) { return tests; } cacheResults() {} };`,
    },
    config: { testSequencer: './hook.js' },
    exit: 1,
    why: /process\.exit/,
    only: 'in band',
  },
  'a test mocks performance': { ...inFile(`test('a', () => { performance.getEntriesByName = jest.fn(); });`), exit: 0 },
  'a signal comes during a synchronous teardown': {
    ...hook('globalTeardown', `() => { process.kill(process.pid, 'SIGTERM'); }`),
    exit: 'SIGTERM',
    why: /ended by SIGTERM/,
  },
  "an error during closing is one that the user's listener ignores": {
    ...sharing(
      'run',
      `onClose(() => { process.on('uncaughtException', () => {}); setTimeout(() => { throw new Error('reset'); }); return sleep(50); });`,
    ),
    exit: 0,
  },
  'a test exits with 5': {
    ...inFile(`test('a', () => process.exit(5));`),
    exit: 5,
    why: /code 5 [^]*a\.test\.js/,
    only: 'in band',
  },
  'a test kills its worker': {
    ...inFile(`test('a', () => process.kill(process.pid, 'SIGKILL'));`),
    exit: 1,
    why: /SIGKILL/,
    only: 'with workers',
  },
  ...Object.fromEntries(
    ['SIGKILL', 'SIGTERM', 'SIGINT'].map((signal) => [
      `${signal} comes during a test`,
      {
        ...inFile(HANGS),
        signal,
        exit: signal,
        why: /The run is incomplete|"complete":false/,
        quick: signal === 'SIGKILL',
      },
    ]),
  ),
  'a run fixture does not close': {
    ...sharing('run', NO_BALANCE),
    exit: 1,
    why: /"ledger" failed: it does not balance/,
    quick: true,
  },
  'a worker fixture does not close': {
    ...sharing('worker', NO_BALANCE),
    exit: 1,
    why: /"ledger" failed: it does not balance/,
  },
  'closing a worker fixture leaves an error uncaught': {
    ...sharing('worker', `onClose(() => { setTimeout(() => { throw new Error('hung up'); }); return sleep(50); });`),
    exit: 1,
    why: /"ledger" failed: hung up/,
  },
  'a worker dies while it closes': {
    ...sharing('worker', `onClose(() => process.kill(process.pid, 'SIGKILL'));`),
    exit: 1,
    why: /A worker died[^]*"ledger"/,
    only: 'with workers',
    quick: true,
  },
  'a worker with a fixture dies, and its file passes in the next': {
    ...sharing('worker', '', `if (!traced('died')) { trace('died'); await sleep(50); ${REAL_PROCESS}.reallyExit(1); }`),
    exit: 1,
    why: /A worker died[^]*"ledger"/,
    only: 'with workers',
  },
  "a worker fixture's own work throws between files": {
    ...withFiles(
      sharing(
        'worker',
        `after('a is over').then(() => { setTimeout(() => trace('thrown')); throw new Error('it broke'); });`,
      ),
      {
        'b.test.js': `${PRELUDE} test('b', () => after('thrown'));`,
        'hook.js': `${PRELUDE} module.exports = class { onTestResult() { trace('a is over'); } };`,
      },
    ),
    config: { reporters: ['default', './hook.js', 'jest-jupiter/reporter'] },
    exit: 1,
    why: /between two files[^]*it broke/,
    only: 'with workers',
  },
  "a run fixture's own work throws": {
    ...sharing('run', `setTimeout(() => { throw new Error('it broke'); }, 50);`, 'await sleep(2000);'),
    exit: 1,
    why: /it broke/,
    quick: true,
  },
};

const MODES = { 'in band': ['--runInBand'], 'with workers': ['--maxWorkers=2', '--no-cache'] };
const SNAPSHOT_GUIDES = { 29: 'https://goo.gl/fbAQLP', 30: 'https://jestjs.io/docs/snapshot-testing' };
const SETTINGS = { xml: 'r.xml', json: 'r.json', html: 'r.html' };

/** Rows of a name, a mode and the ending, for those that `holds` is true of. */
function endingsWhere(holds) {
  return Object.entries(ENDINGS).flatMap(([name, ending]) =>
    Object.keys(MODES)
      .filter((mode) => (ending.only ?? mode) === mode && holds(ending, mode))
      .map((mode) => [name, mode, ending]),
  );
}

/** Whether each report is green, and all that it says. */
function verdictsOf(project) {
  const [xml, json, html] = Object.values(SETTINGS).map((name) => project.read(name));
  const problems = ['failure', 'error'].flatMap((name) => parseXml(xml).all(name));
  const page = pageData(html);
  const plain = (data) => JSON.stringify(data).replaceAll('\\"', '"');
  return {
    isGreen: { xml: problems.length === 0, json: JSON.parse(json).success, page: !page.fails },
    texts: [problems.map(({ text }) => text).join('\n'), plain(JSON.parse(json)), plain(page)],
  };
}

/** Ends a run in a fresh folder in this way, and expects the exit code and the three reports to agree. */
async function expectAgreement(version, mode, { files = {}, config, args = [], signal, exit, why = /^/ }) {
  const own = Object.entries(files).map(([name, text]) => [
    name,
    text.replace('SNAPSHOT_GUIDE', SNAPSHOT_GUIDES[version]),
  ]);
  const all = { 'a.test.js': PASSES, 'b.test.js': PASSES, ...Object.fromEntries(own) };
  const project = new Project(version, all, { settings: SETTINGS, ...config });
  const running = project.start('jest-jupiter/build/entries/bin.js', [...MODES[mode], ...args], {}, undefined, {
    detached: true,
  });
  if (signal) {
    await whenTraced(project, 'ready');
    process.kill(-running.child.pid, signal);
  }
  const ended = await running.finished;
  const { isGreen, texts } = verdictsOf(project);
  expect({ exit: ended.code ?? ended.signal, isGreen, texts, output: ended.stderr }).toMatchObject({
    exit,
    isGreen: { xml: exit === 0, json: exit === 0, page: exit === 0 },
    texts: texts.map(() => expect.stringMatching(why)),
  });
}

module.exports = { endingsWhere, expectAgreement, FAILS, PASSES, SETTINGS, verdictsOf };
