const { fixture } = require('../../../build');
const { SharedFixtures } = require('../../../build/engine/shared/shared-fixtures');

function askFor(fixtures, definition) {
  const db = fixture({ name: 'db', scope: 'worker', ...definition });
  const project = { rootDir: '/', load: () => db, importsOf: () => [], withSourceMaps: (work) => work() };
  return fixtures.answer({ name: 'db', module: '/db.js' }, project);
}

test.each(['stopSetUps', 'close'])('no set-up starts after %s', async (method) => {
  const [fixtures, setup] = [new SharedFixtures(), jest.fn()];
  await fixtures[method]();
  const { failure } = await askFor(fixtures, { setup });
  expect([failure.message, setup.mock.calls]).toEqual(['The run is ending, so the fixture "db" is closed.', []]);
});

test('closing waits for a set-up that is past its timeout only as long again, and closes what it opens later', async () => {
  const fixtures = new SharedFixtures();
  const context = await new Promise((resolve) =>
    askFor(fixtures, { timeout: 20, setup: (given) => new Promise(() => resolve(given)) }),
  );
  const closing = fixtures.close().then(() => 'closed');
  // Timers fire in order, so this holds on a slow machine too.
  const waiting = require('node:timers/promises').setTimeout(4000, 'waiting', { ref: false });
  expect(await Promise.race([closing, waiting])).toBe('closed');
  expect(await new Promise((resolve) => context.onClose(() => resolve('late')))).toBe('late');
});
