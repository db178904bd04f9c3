const { inspect, stressSuite } = require('../../../helpers/lock-stress');
const { Project } = require('../../../helpers/project');
const { eventsOf } = require('../../../helpers/sharing');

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
