const { run } = require('./project');

/** Each release of circus has another idea of which concurrent test is running. */
async function expectOwnDeadlines(version) {
  const suite = `const sleep = require('node:timers/promises').setTimeout;
    const slow = fixture({ name: 'slow', scope: 'file', timeout: 20_000, setup: () => sleep(1500) });
    test.concurrent('is slow by itself', () => sleep(1200), 400);
    test.concurrent.each([false, true])('same', async (waits) => void (waits && (await getFixture(slow))), 400);
    test.concurrent('waits', () => getFixture(slow).then(() => {}), 400);
    test.concurrent('is last', () => sleep(1600), 20_000);`;
  const { list } = await run(version, suite);
  expect(list.map(({ status }) => status)).toEqual(['failed', 'passed', 'passed', 'passed', 'passed']);
}

module.exports = { expectOwnDeadlines };
