// A quick core of the tests of locks, endings and shared fixtures. The files named *.slow.test.js have the rest.
const { inspect, stressSuite } = require('../../../helpers/lock-stress');
const { BOTH_VERSIONS, Project, VERSIONS } = require('../../../helpers/project');
const { count, eventsOf, PRELUDE, suite, whenTraced } = require('../../../helpers/sharing');

const FIXTURES = `${PRELUDE}
  exports.server = fixture({ name: 'server', scope: 'run', setup({ onClose }) {
    trace('open server');
    onClose(() => sleep(20).then(() => trace('close server')));
    return { port: 80 };
  } });
  exports.pool = fixture({ name: 'pool', scope: 'worker', async setup({ use, onClose }) {
    const { port } = await use(exports.server);
    trace('open pool');
    onClose(() => sleep(20).then(() => trace('close pool')));
    return port;
  } });`;
const WORKERS = ['--maxWorkers=2', '--no-cache'];

const projectOf = (version, body) =>
  new Project(version, {
    'fixtures.js': FIXTURES,
    ...Object.fromEntries(
      ['a', 'b'].map((name) => [
        `${name}.test.js`,
        suite(
          `test('${name}', [inject(fixtures.pool)], async (port) => { trace('${name}'); await after('a'); await after('b'); ${body} }, 60_000);`,
        ),
      ]),
    ),
  });

describe.each(BOTH_VERSIONS)('on Jest %s, with two workers', (version) => {
  test('locks keep out what they must, and nothing hangs', async () => {
    const { files, locksById } = stressSuite(5, 6);
    const project = new Project(version, files);
    const { code } = await project.start('jest/bin/jest.js', WORKERS).finished;
    expect({ code, ...inspect(eventsOf(project), locksById) }).toMatchObject({
      code: 0,
      forbidden: [],
      unfinished: [],
      entries: locksById.size,
    });
  });
});

describe.each(VERSIONS)('on Jest %s, with two workers', (version) => {
  test('a lock makes another worker wait', async () => {
    const holding = (
      name,
      other,
    ) => `${PRELUDE} trace('${name} loaded'); beforeAll(() => after('${other} loaded'), 30_000);
      test('${name}', [resourceLock('x')], async () => { trace('in'); await sleep(300); trace('out'); });`;
    const { events } = await new Project(version, {
      'a.test.js': holding('a', 'b'),
      'b.test.js': holding('b', 'a'),
    }).jest(['--workers']);
    expect(events.slice(2)).toEqual(['in', 'out', 'in', 'out']);
  });

  test.each([
    ['every test has passed', 'expect(port).toBe(80);', [], 0],
    ['--bail', 'throw new Error();', ['--bail'], 1],
    ['SIGTERM', `await after('close pool');`, [], 'SIGTERM'],
  ])("the run's fixture is made once, and is closed after each worker's, after %s", async (_, body, args, exit) => {
    const project = projectOf(version, body);
    const running = project.start('jest/bin/jest.js', [...WORKERS, ...args]);
    for (const name of exit === 'SIGTERM' ? ['a', 'b'] : []) await whenTraced(project, name);
    if (exit === 'SIGTERM') running.child.kill(exit);
    const { code, signal } = await running.finished;
    const events = eventsOf(project);
    expect([code ?? signal, count(events, 'open server'), events.slice(-3)]).toEqual([
      exit,
      1,
      ['close pool', 'close pool', 'close server'],
    ]);
  });
});
