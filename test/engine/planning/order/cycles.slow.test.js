const { run } = require('../../../helpers/project');

const LINKS = 8000;
const SUITE = `for (let n = 0; n <= ${LINKS}; n += 1) test('t' + n, n < ${LINKS} ? [dependsOn('t' + (n + 1))] : [], () => { if (n % 4000 === 0) trace(n); });
    for (let n = 0; n < 30; n += 1) test('c' + n, [dependsOn('c' + ((n + 1) % 30))], () => {});
    test('behind the cycle', [dependsOn('c0')], () => trace('no'));
    test('itself', [dependsOn('itself')], () => {});`;

let events, errors;
beforeAll(async () => {
  ({ events, errors } = await run('30', SUITE, { verbose: false }));
});

test('a long chain that is written backwards runs in order, and nothing behind a cycle runs', () => {
  expect(events).toEqual(['8000', '4000', '0']);
});

test('a long cycle has a short message', () => {
  expect(errors.c7).toMatch(/these form a cycle: (?:"c\d+" → ){9}… → "c\d+"\. Remove one link/);
});

test('a test that depends on a cycle but is no part of it has no error', () => {
  expect(errors['behind the cycle']).toBe('');
});

test('a test that depends on itself is a cycle', () => {
  expect(errors.itself).toContain('"itself" → "itself"');
});
