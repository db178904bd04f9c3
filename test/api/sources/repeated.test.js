const { repeated } = require('../../../build');
const { casesOf, rowsOf } = require('../../helpers/evaluated');
const { run, VERSIONS } = require('../../helpers/project');

test('the count may be computed', async () => {
  expect(await rowsOf(repeated(async () => 2))).toEqual([[], []]);
});

test('a computed count of 0 fails its test', () =>
  expect(casesOf(repeated(() => 0))).rejects.toThrow('the count to be a whole number of 1 or more'));

describe.each(VERSIONS)('repeated beside another source, on Jest %s', (version) => {
  let errors, events;
  beforeAll(async () => {
    const suite = `const body = (value) => trace(value);
      test('beside', [repeated(3), valueSource('a')], body);
      test('guarded', [valueSource('a'), when(true, repeated(3))], body);
      test('beside no rows', [repeated(3), methodSource(() => [], { allowEmpty: true })], body);
      test('in one factor', [cartesian(compose(repeated(3), valueSource('a')), valueSource(1))], body);
      describe('block', [repeated(3), valueSource('a')], (value) => { test('a', () => body(value)); });`;
    ({ errors, events } = await run(version, suite));
  });

  test('runs no case', () => {
    expect(events).toEqual([]);
  });

  test('is an error that points to cartesian, wherever it is written', () => {
    expect(Object.values(errors)).toEqual(
      Array(5).fill(expect.stringMatching(/write cartesian\(\w+Source\(...\), repeated/)),
    );
  });
});
