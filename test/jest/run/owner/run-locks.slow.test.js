const { inspect, stressSuite } = require('../../../helpers/lock-stress');
const { Project } = require('../../../helpers/project');
const { eventsOf, PRELUDE } = require('../../../helpers/sharing');

test.each([
  ['29', 1, []],
  ['29', 2, ['--workerThreads']],
  ['30', 3, []],
  ['30', 4, ['--workerThreads']],
])(
  'four workers of Jest %s never overlap where they must not, nor hang, with seed %i %j',
  async (version, seed, args) => {
    const { files, locksById } = stressSuite(seed, 20);
    const project = new Project(version, files);
    const { code } = await project.start('jest/bin/jest.js', ['--maxWorkers=4', '--no-cache', ...args]).finished;
    const { overlapsAcrossFiles, ...found } = inspect(eventsOf(project), locksById);
    expect({ code, ...found }).toEqual({ code: 0, forbidden: [], unfinished: [], entries: locksById.size });
    expect(overlapsAcrossFiles).toBeGreaterThan(0);
  },
);

test.each([`resourceLock('x')`, 'isolated()'])('%s keeps the copies of one file apart', async (lock) => {
  const project = new Project('30', {
    'a.test.js': `${PRELUDE}
      test('locked', [${lock}], async () => { trace('in'); await sleep(400); trace('out'); });
      test('after', () => sleep(100));`,
  });
  const args = ['--maxWorkers=3', '--no-cache', '--runTestsByPath', ...Array(4).fill('a.test.js')];
  const { code } = await project.start('jest/bin/jest.js', args).finished;
  expect([code, eventsOf(project)]).toEqual([0, Array(4).fill(['in', 'out']).flat()]);
});

test('the same check finds overlaps when the locks do nothing', async () => {
  const { files, locksById } = stressSuite(3, 8);
  const harmless = (source) => source.replace(/resourceLock\(.*?\)|isolated\(\)/g, "tag('t')");
  const project = new Project(
    '30',
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, harmless(text)])),
  );
  await project.jest(['--workers']);
  expect(inspect(eventsOf(project), locksById).forbidden).not.toEqual([]);
});
