const { run } = require('../support/project');

const LINKS = 8000;

test('a long chain that is written backwards runs in order, and a long cycle has a short message', async () => {
  const { events, errors } = await run(
    '30',
    `for (let n = 0; n <= ${LINKS}; n += 1) test('t' + n, n < ${LINKS} ? [dependsOn('t' + (n + 1))] : [], () => { if (n % 4000 === 0) trace(n); });
    for (let n = 0; n < 30; n += 1) test('c' + n, [dependsOn('c' + ((n + 1) % 30))], () => {});
    test('behind the cycle', [dependsOn('c0')], () => trace('no'));
    test('itself', [dependsOn('itself')], () => {});`,
    { verbose: false },
  );
  expect(events).toEqual(['8000', '4000', '0']);
  expect(errors.c7).toMatch(/these form a cycle: (?:"c\d+" → ){9}… → "c\d+"\. Remove one link/);
  expect([errors['behind the cycle'], errors.itself]).toEqual(['', expect.stringContaining('"itself" → "itself"')]);
});
