const fc = require('fast-check');
const { FileQueue } = require('../../../../build/jest/run/dispatch/file-queue');

const lock = (name, more) => ({ name, mode: 'readWrite', share: 1, ...more });
const job = (name, duration, ...locks) => ({ name, duration, locks });
const taken = (queue, count) => Array.from({ length: count }, () => queue.take()?.name).join('');

/** The length of a run in which each file holds its locks throughout, and waits for them in its worker. */
function simulate(jobs, workers) {
  const queue = new FileQueue(jobs);
  const [running, freeAt] = [[], new Map()];
  let [now, started] = [0, 0];
  while (started < jobs.length || running.length > 0) {
    for (let next; running.length < workers && (next = queue.take()); started += 1) {
      const end = Math.max(now, ...next.locks.map(({ name }) => freeAt.get(name) ?? 0)) + next.duration;
      for (const { name } of next.locks) freeAt.set(name, end);
      running.push({ next, end });
    }
    const first = running.sort((a, b) => b.end - a.end).pop();
    now = first.end;
    queue.finish(first.next);
  }
  return now;
}

function lowerBound(jobs, workers) {
  const chains = new Map();
  for (const { duration, locks } of jobs)
    for (const { name } of locks) chains.set(name, (chains.get(name) ?? 0) + duration);
  const total = jobs.reduce((sum, { duration }) => sum + duration, 0);
  return Math.max(total / workers, ...chains.values(), ...jobs.map(({ duration }) => duration));
}

test('files with no lock keep the order given', () => {
  expect(taken(new FileQueue([job('a', 1), job('b', 9), job('c', 5)]), 4)).toBe('abc');
});

test('a chain goes before a file that is shorter than all of it, and its next file waits for the first', () => {
  const [first, second] = ['x', 'y'].map((name) => job(name, 2, lock('db')));
  const queue = new FileQueue([job('a', 3), job('b', 1), job('c', 1), first, second]);
  expect(taken(queue, 3)).toBe('xab');
  queue.finish(first);
  expect(taken(queue, 2)).toBe('yc');
});

test('a long file is not put off because a short one that failed stands before it', () => {
  expect(taken(new FileQueue([job('f', 1), job('l', 60), job('x', 5, lock('a')), job('y', 5, lock('b'))]), 4)).toBe(
    'flxy',
  );
});

test.each([
  ['readers go together', { mode: 'read' }, 'xyza'],
  ['a limit lets that many go', { mode: 'read', limit: 2 }, 'xyaz'],
  ['a lock that is held for a moment holds nothing back', { share: 0.01 }, 'xyza'],
  ['blocked files start once no other is left', {}, 'xayz'],
])('%s', (_, more, order) => {
  expect(taken(new FileQueue([...[...'xyz'].map((name) => job(name, 2, lock('db', more))), job('a', 1)]), 4)).toBe(
    order,
  );
});

test.each([0, 12])(
  '16 equal files, of which four from number %i share a lock, take the least time on four workers',
  (from) => {
    const jobs = Array.from({ length: 16 }, (_, n) =>
      n >= from && n < from + 4 ? job(n, 2.5, lock('db')) : job(n, 2.5),
    );
    expect(simulate(jobs, 4)).toBe(10);
  },
);

test.each([
  ['a tenth', 9],
  ['half', 1],
])(
  '5,000 files on 64 workers, %s of them with some of 50 locks, come within 1.15 of their lower bound',
  (_, weight) => {
    const names = fc.uniqueArray(fc.noBias(fc.nat(49)), { minLength: 1, maxLength: 1 + Number(weight > 1) });
    const locks = fc.oneof({ weight, arbitrary: fc.constant([]) }, names);
    const samples = fc.sample(fc.tuple(fc.noBias(fc.integer({ min: 1, max: 40 })), locks), {
      seed: 24,
      numRuns: 5000,
      unbiased: true,
    });
    const jobs = samples.map(([root, own], n) => job(n, root ** 2, ...own.map((name) => lock(name))));
    jobs.sort((a, b) => b.duration - a.duration);
    expect(simulate(jobs, 64) / lowerBound(jobs, 64)).toBeLessThan(1.15);
  },
);
