const { csvFileSource } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');
const { dataFiles } = require('../../../helpers/data-files');

const { csvRows, write } = dataFiles();

test('a missing column fails the test, with the nearest name', async () => {
  expect(await csvRows('nmae\nx\n', { columns: { name: 'string' } })).toContain(
    'data.csv:1: the header has no column "name". Did you mean "nmae"?',
  );
});

test('two columns of one name fail the test', async () => {
  expect(await csvRows('Name,NAME\nx,y\n', { columns: { name: 'string' } })).toContain('two columns named "name"');
});

describe('a wide table', () => {
  const names = Array.from({ length: 300 }, (_, n) => `col${n}`);
  let cases, calls;
  beforeAll(async () => {
    const path = write('wide.csv', `${names.join().toUpperCase()}\n${names.map(() => 1).join()}`);
    const normalize = jest.spyOn(String.prototype, 'normalize');
    ({ cases } = await evaluate(
      csvFileSource(path, { columns: Object.fromEntries(names.map((name) => [name, 'int'])) }),
    ));
    calls = normalize.mock.calls.length;
    normalize.mockRestore();
  });

  test('is read to its last column', () => {
    expect(cases[0].arguments[0].col299).toBe(1);
  });

  // Work is counted here, not timed. The benchmark has the times.
  test('has each header looked at a few times, not once for each column', () => {
    expect(calls).toBeLessThan(50 * names.length);
  });
});
