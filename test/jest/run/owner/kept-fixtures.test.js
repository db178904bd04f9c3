const { Project } = require('../../../helpers/project');
const { eventsOf, PRELUDE, suite } = require('../../../helpers/sharing');
const { watching } = require('../../../helpers/watching');

test('a kept fixture starts once over two runs of watch mode, and is closed on q', async () => {
  const project = new Project('30', {
    'fixtures.js': `${PRELUDE} exports.server = fixture({ name: 'server', scope: 'run', keepInWatch: true,
      setup({ onClose }) { trace('open'); onClose(() => trace('close')); } });`,
    'a.test.js': suite(`test('a', [withFixtures(fixtures.server)], () => trace('a'));`),
  });
  await watching(project, ['--watchAll', '--runInBand'], async ({ running, runs, press }) => {
    await runs(1);
    await press('\r');
    await runs(2);
    await press('q');
    await running.finished;
  });
  expect(eventsOf(project)).toEqual(['open', 'a', 'a', 'close']);
});
