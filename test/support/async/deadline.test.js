const { Deadline, realTime, sleep } = require('../../../build/support/async/deadline');

const late = () => new Error('late');
const never = new Promise(() => {});

test('a synchronous value is given back as it is', () => {
  expect(new Deadline().limit(1, 0, late)).toBe(1);
});

test('a pause does not count, and the limit holds again after it', async () => {
  const [deadline, events] = [new Deadline(), []];
  const paused = deadline.pauseFor(sleep(60)).then(() => events.push('resumed'));
  await deadline
    .limit(
      paused.then(() => never),
      10,
      late,
    )
    .catch(({ message }) => events.push(message));
  expect(events).toEqual(['resumed', 'late']);
});

test('a deadline pauses with another only until its work has settled', async () => {
  const [leader, follower] = [new Deadline(), new Deadline()];
  void leader.pauseFor(never);
  await expect(follower.limit(follower.pauseWith(leader, sleep(40)), 10, late)).resolves.toBeUndefined();
  const start = realTime();
  await sleep(5);
  expect([follower.pausedSince(start), leader.pausedSince(start) > 0]).toEqual([0, true]);
});
