const { Project, run, until, VERSIONS } = require('../../../helpers/project');
const { eventsOf: allEventsOf, PRELUDE, suite, whenTraced } = require('../../../helpers/sharing');
const { watching } = require('../../../helpers/watching');

const SERVER = `${PRELUDE}
  exports.server = fixture({ name: 'server', scope: 'run', keepInWatch: true, setup({ onClose }) {
    const { release, fails } = require('./release');
    trace('open ' + release);
    onClose(async () => { trace('closing'); await sleep(Number(require('./release').slow ?? 100)); trace('close ' + release); });
    if (fails && !traced('close ' + release)) throw new Error('not yet');
    return release;
  } });`;

const FILES = {
  'release.js': `exports.release = 'one';`,
  'server.js': SERVER,
  'fixtures.js': `${PRELUDE} exports.environment = fixture({ name: 'environment', scope: 'run', async setup({ use, onClose }) {
    const RELEASE = await use(require('./server').server);
    onClose(() => trace('end of run'));
    return { RELEASE };
  } });`,
  'a.test.js': `/** @tags db */ test('a', () => trace('a on ' + process.env.RELEASE));`,
  'b.test.js': `test('b', () => {});`,
  '.gitignore': 'trace.log\ntty.cjs',
};

const projectOf = (version, files) =>
  new Project(version, { ...FILES, ...files }, { settings: { fixtureEnv: { db: './fixtures#environment' } } });
const eventsOf = (project) => allEventsOf(project).filter((event) => event !== 'closing');
const round = (release) => [`a on ${release}`, 'end of run'];

describe.each(VERSIONS)('in watch mode, on Jest %s,', (version) => {
  test.each([
    ['in band', '--runInBand'],
    ['with workers', '--maxWorkers=2'],
  ])('a kept fixture starts once over three reruns, again after a change, and is closed on q: %s', async (_, flag) => {
    const project = projectOf(version);
    const { code } = await watching(project, ['--watchAll', flag], async ({ running, runs, press }) => {
      await runs(1);
      await press('\r');
      await runs(2);
      project.write({ 'b.test.js': `test('c', () => {});` });
      await runs(3);
      // A q in a prompt is only a letter.
      for (const key of ['t', 'q', '\u001b', '\r']) await press(key);
      await runs(4);
      project.write({ 'release.js': `exports.release = 'two';` });
      await runs(5);
      project.write({ 'server.js': `${SERVER} // changed` });
      await runs(6);
      await press('q');
      return running.finished;
    });
    const kept = (release, rounds) => [
      `open ${release}`,
      ...Array(rounds).fill(round(release)).flat(),
      `close ${release}`,
    ];
    expect([code, eventsOf(project)]).toEqual([0, [...kept('one', 4), ...kept('two', 1), ...kept('two', 1)]]);
  });

  test.each([
    ['the key Ctrl-C', ({ press }) => press('\u0003')],
    ['SIGINT', ({ running }) => running.child.kill('SIGINT')],
  ])('it is closed on %s, between runs and during one', async (_, end) => {
    const slow = { 'a.test.js': `/** @tags db */ test('a', () => new Promise(() => trace('a on one')), 60_000);` };
    for (const files of [{}, slow]) {
      const project = projectOf(version, files);
      await watching(project, ['--watchAll', '--maxWorkers=2'], async (session) => {
        await (files === slow ? whenTraced(project, 'a on one') : session.runs(1));
        await end(session);
        await session.running.finished;
      });
      expect(eventsOf(project)).toEqual(['open one', ...round('one'), 'close one']);
    }
  });

  test.each([
    ['Ctrl-C while a changed one closes', ['edit', '\u0003']],
    ['a change while q closes it', ['q', 'edit']],
  ])('%s waits for that, and starts nothing', async (_, steps) => {
    const project = projectOf(version, { 'release.js': `module.exports = { release: 'one', slow: 2000 };` });
    await watching(project, ['--watchAll'], async ({ running, runs, press }) => {
      await runs(1);
      for (const step of steps) {
        await (step === 'edit' ? project.write({ 'release.js': `exports.release = 'two';` }) : press(step));
        await whenTraced(project, 'closing');
      }
      await running.finished;
    });
    expect(eventsOf(project)).toEqual(['open one', ...round('one'), 'close one']);
  });

  test('a change to jupiter.properties closes it', async () => {
    const project = projectOf(version);
    await watching(project, ['--watchAll'], async ({ runs, press }) => {
      await runs(1);
      project.write({ 'jupiter.properties': 'port=1' });
      await press('\r');
      await runs(2);
    });
    expect(eventsOf(project)).toEqual(['open one', ...round('one'), 'close one', 'open one', ...round('one')]);
  });

  test('one that failed is closed and set up again by the next run', async () => {
    const project = projectOf(version, { 'release.js': `module.exports = { release: 'one', fails: true };` });
    await watching(project, ['--watchAll'], async ({ runs, press }) => {
      await runs(1);
      await press('\r');
      await runs(2);
    });
    expect(eventsOf(project)).toEqual(['open one', 'close one', 'open one', ...round('one')]);
  });

  test("a change to fixtureEnv's module selects its files under --watch", async () => {
    const project = projectOf(version);
    project.commit();
    const { stderr } = await watching(project, ['--watch'], async ({ running, runs }) => {
      await runs(1);
      project.write({ 'fixtures.js': `${FILES['fixtures.js']} // changed` });
      await until(running, (output) => output.includes('Ran all test suites'));
      return running;
    });
    expect([eventsOf(project), stderr]).toEqual([
      ['open one', ...round('one')],
      expect.not.stringMatching(/b\.test|selects no test/),
    ]);
  });
});

test('outside watch mode it closes with the run, and cannot use a fixture that is not kept', async () => {
  const { events, errors } = await run('30', {
    ...FILES,
    'fixtures.js': `${FILES['fixtures.js']}
      exports.kept = fixture({ name: 'kept', scope: 'run', keepInWatch: true, setup: ({ use }) => use(exports.environment) });`,
    'a.test.js': suite(
      `test('a', [inject(fixtures.environment)], () => {}); test('kept', [inject(fixtures.kept)], () => {});`,
    ),
  });
  expect(events).toEqual(['open one', 'end of run', 'closing', 'close one']);
  expect(errors.kept).toContain('"kept" has keepInWatch, so it cannot use "environment", which closes after each run.');
});
