const { parallel } = require('../../../build');
const { BOTH_VERSIONS, failures, Project, until, VERSIONS } = require('../../helpers/project');
const { count, meeting, PRELUDE, suite } = require('../../helpers/sharing');
const { watching } = require('../../helpers/watching');

const WORKER = 'process.env.JEST_WORKER_ID';
const SETTINGS = { settings: { json: 'report.json' } };

/** Source for tests that trace their name and worker. */
const tests = (names, list = '') =>
  [...names]
    .map((name) => `test('${name}', [${list}], async () => { trace('${name}' + ${WORKER}); await sleep(20); });`)
    .join('\n');
const workersOf = (events, names) =>
  new Set(events.filter((event) => new RegExp(`^[${names}]\\d$`).test(event)).map((event) => event[1]));
const partsOf = (project) => JSON.parse(project.read('report.json')).files.map(({ parts }) => parts);
const split = (version, source, config = SETTINGS, more = {}) =>
  new Project(version, { 'a.test.js': `${PRELUDE} ${source}`, ...more }, config);

test('it takes no arguments', () => {
  expect(() => parallel(4)).toThrow(
    "parallel: it takes no arguments. Set the number of workers with Jest's --maxWorkers.",
  );
});

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  test.each([[[]], [['--workerThreads']]])(
    'a lone file gets the workers, and reporters and the environment hear of each test once, given %j',
    async (flags) => {
      const files = {
        'heard.js': `${PRELUDE.replace(/^.*?;/, '')} module.exports = class {
          onTestFileStart() { trace('start'); }
          onTestFileResult() { trace('result'); }
          onTestCaseResult(_, { title }) { trace('case ' + title); }
        };`,
        'env.js': `${PRELUDE.replace(/^.*?;/, '')} module.exports = class extends require('jest-environment-node').TestEnvironment {
          handleTestEvent({ name, test }) { if (/^test_(?:start|skip)$/.test(name)) trace(name + ' ' + test.name); }
        };`,
      };
      const source = `${meeting(2)} ${tests('x')} describe('p', [parallel()], () => {
        ${tests('ab')} ${tests('cd', 'concurrent()')} test.skip('s', () => {});
        describe('one', () => { beforeAll(() => trace('h' + ${WORKER})); test.todo('t'); ${tests('e')} });
        describe('steps', [stepwise()], () => { ${tests('fgi')} });
        describe('locked', [resourceLock('db')], () => { ${tests('jkl')} });
      }); ${tests('y')}`;
      const config = {
        ...SETTINGS,
        reporters: ['default', './heard.js', 'jest-jupiter/reporter'],
        testEnvironment: './env.js',
      };
      const project = split(version, source, config, files);
      const result = await project.jest(['--workers', ...flags]);
      const { events, list } = result;
      expect([failures(result), list.map(({ title }) => title).join('')]).toEqual([[], 'xabcdstefgijkly']);
      const heard = [
        'start',
        'result',
        'test_skip s',
        ...[...'xabcdefgijkly'].flatMap((name) => [`case ${name}`, `test_start ${name}`]),
      ];
      expect(heard.filter((event) => count(events, event) !== 1)).toEqual([]);
      expect(events.filter((event) => /^(?:test_skip|h\d)/.test(event))).toHaveLength(2);
      expect(['xy', 'eh', 'fgi', 'jkl', 'a-y'].map((names) => workersOf(events, names).size)).toEqual([1, 1, 1, 1, 2]);
      const [parts] = partsOf(project);
      expect([parts.map(({ worker }) => worker).sort(), parts[0].tests + parts[1].tests]).toEqual([[1, 2], 15]);
    },
  );
});

describe.each(VERSIONS)('on Jest %s', (version) => {
  test.each(['--runInBand', '--maxWorkers=1', '--detectOpenHandles'])('%s keeps the file in band', async (flag) => {
    const project = split(version, `annotate(parallel()); test.each([1, 2])('t%i', () => trace(process.pid));`);
    const { code, child } = await project.start('jest/bin/jest.js', [flag]).finished;
    expect([code, project.read('trace.log')]).toEqual([0, `${child.pid}\n${child.pid}\n`]);
  });

  test('fixtures, slots, retries, fake timers and a tag filter work inside it, under jsdom', async () => {
    const files = {
      'fixtures.js': `${PRELUDE} for (const scope of ['run', 'worker', 'file'])
        exports[scope] = fixture({ name: scope, scope, setup({ onClose }) { trace('open ' + scope); onClose(() => trace('close ' + scope)); return sleep(40); } });`,
      'set-up.js': `const { annotate, parallel } = require('jest-jupiter'); annotate(parallel());`,
      'a.test.js': suite(`${meeting(2)} jest.useFakeTimers(); jest.retryTimes(1); const tried = new Set();
        test('t', [rangeSource(0, 6), tag('db'), resourceLock('port', { limit: 1 }), withFixtures(fixtures.run, fixtures.worker, fixtures.file)], async (n) => {
          trace('in ' + currentTest().slot('port')); await sleep(30); trace('out');
          expect(tried.has(n) || !tried.add(n)).toBe(true);
        });
        test('other', () => trace('other'));`),
      'b.test.js': `test('plain', () => {});`,
    };
    const project = new Project(version, files, {
      ...SETTINGS,
      testEnvironment: 'jsdom',
      setupFilesAfterEnv: ['./set-up.js'],
    });
    const result = await project.jest(['--workers'], { JUPITER_TAGS: 'db' });
    const { events, json } = result;
    expect([failures(result), json.numPassedTests, count(events, 'other')]).toEqual([[], 6, 0]);
    expect(events.filter((event) => /^(?:in|out)/.test(event))).toEqual(Array(12).fill(['in 0', 'out']).flat());
    expect(
      ['run', 'worker', 'file'].flatMap((scope) => [count(events, `open ${scope}`), count(events, `close ${scope}`)]),
    ).toEqual([1, 1, 2, 2, 2, 2]);
    const waits = partsOf(project)[0].flatMap((part) => part.waits ?? []);
    expect([...new Set(waits.map((wait) => `${wait.for} ${wait.name}`))].sort()).toEqual([
      'fixture run',
      'fixture worker',
      'lock port',
    ]);
  });

  const LATER = `const isLater = traced('loaded'); trace('loaded');`;
  /** The first worker goes on only once the other has come and gone. */
  const WAITS = `test('first', async () => { await after('gone'); await sleep(300); }, 60_000);`;
  const GONE = `module.exports = class extends require('jest-environment-node').TestEnvironment {
    teardown() { require('node:fs').appendFileSync('trace.log', 'gone\\n'); return super.teardown(); } };`;

  test.each([
    [
      'other rows',
      `annotate(parallel()); test('r', [methodSource(() => [isLater ? 2 : 1])], () => {});`,
      'it found "r › [1] 2" where the first found "r › [1] 1"',
    ],
    [
      'another answer',
      `annotate(parallel()); test('c', [disabledIf(() => isLater)], () => {});`,
      'it found "c" (disabled) where the first found "c"',
    ],
    ['no annotation', `if (!isLater) annotate(parallel());`, '"first" has other annotations'],
    [
      'an error',
      `annotate(parallel()); if (isLater) throw new Error('port in use');`,
      'the file failed there: port in use',
    ],
  ])('a second worker that finds %s runs nothing, and the summary says why', async (_, source, notice) => {
    const project = split(
      version,
      `${LATER} ${WAITS} ${source} ${tests('ab')}`,
      { testEnvironment: './env.js' },
      { 'env.js': GONE },
    );
    const result = await project.jest(['--workers']);
    expect([result.code, failures(result), result.json.numPendingTests, count(result.events, 'loaded')]).toEqual([
      0,
      [],
      0,
      2,
    ]);
    expect(result.events.filter((event) => /^[ab]\d/.test(event))).toHaveLength(2);
    expect(result.stderr).toContain(`a.test.js: another worker could take none of its tests, since ${notice}`);
  });

  test('when a worker is killed, its tests fail, the others keep their results, and no snapshot is lost', async () => {
    const stored = '// Jest Snapshot v1, https://goo.gl/fbAQLP\n\nexports[`dies 1`] = `1`;\n';
    const source = `annotate(parallel()); ${meeting(2)} test('off', [disabled('not today')], () => {});
      test('dies', () => process.kill(process.pid, 'SIGKILL'));
      test('lives', async () => { await sleep(500); expect(2).toMatchSnapshot(); }); ${tests('a')}`;
    const project = split(version, source, SETTINGS, { '__snapshots__/a.test.js.snap': stored });
    const { code, list, errors, reasons, stderr } = await project.jest(['--workers', '-u']);
    expect([code, list.map(({ title, status }) => `${title} ${status}`), reasons.off]).toEqual([
      1,
      ['off pending', 'dies failed', 'lives passed', 'a passed'],
      'not today',
    ]);
    expect(errors.dies).toMatch(/^This test has no result, since a worker that shared its file failed: .*SIGKILL/);
    expect(stderr).toContain('● dies');
    expect(project.read('__snapshots__/a.test.js.snap')).toMatch(/dies 1[^]*lives 1/);
    expect(JSON.parse(project.read('report.json')).success).toBe(false);
  });

  test('what keeps tests in one worker is named, and a snapshot in a hook is refused', async () => {
    const source = `describe('db', [parallel(), resourceLock('db')], () => { ${tests('ab')} });
      describe('steps', [stepwise()], () => { test('c', [parallel(), valueSource(1, 2)], () => {}); });
      describe('twins', [parallel()], () => { test.each([1, 2, 3, 4, 5, 6])('same', () => {}); });
      describe('hook', [parallel()], () => { beforeAll(() => expect(1).toMatchSnapshot()); ${tests('d')} });`;
    const { stderr, errors } = await split(version, source).jest(['--workers']);
    expect(stderr).toContain('"db" stays in one worker despite parallel(), since it has a lock. Put the lock');
    expect(stderr).toContain(
      '"steps" stays in one worker despite parallel(), since it has stepwise, order or dependsOn.',
    );
    expect(stderr).toContain(
      '6 tests stay in one worker despite parallel(), since they share a name, such as "twins same"',
    );
    expect(errors['hook d']).toContain('cannot take a snapshot in beforeAll or afterAll');
  });

  test('watch mode splits the file again after a change', async () => {
    const source = (round) => `${PRELUDE} annotate(parallel()); ${meeting(2, round)} ${tests(round)}`;
    const project = new Project(version, { 'a.test.js': source('ab') });
    await watching(project, ['--watchAll', '--maxWorkers=2'], async ({ running }) => {
      await until(running, (output) => output.includes('2 passed, 2 total'));
      project.write({ 'a.test.js': source('cde') });
      await until(running, (output) => output.includes('3 passed, 3 total'));
    });
    expect(workersOf(project.read('trace.log').split('\n'), 'cde').size).toBe(2);
  });
});
