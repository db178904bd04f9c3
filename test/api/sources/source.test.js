const { methodSource, rangeSource, valueSource } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { casesOf } = require('../../helpers/evaluated');

function* endless() {
  for (;;) yield 1;
}

test('a source with no cases fails its test, and names allowEmpty', () =>
  expect(casesOf(methodSource(() => []))).rejects.toThrow(
    'methodSource gave no cases. If that is fine, pass { allowEmpty: true }.',
  ));

test('a source with no cases fails its test even beside one that has some', () =>
  expect(casesOf([valueSource(1), rangeSource(1, 1)])).rejects.toThrow('rangeSource gave no cases'));

test('an allowed empty source is a skip with a reason', async () => {
  expect(await evaluate(methodSource(() => [], { allowEmpty: true }))).toMatchObject({
    reason: 'methodSource gave no cases',
  });
});

test('an endless generator fails its test at maxCases', () =>
  expect(casesOf(methodSource(endless))).rejects.toThrow('more than 250000 cases, and maxCases is 250000'));

test('an endless async generator fails its test at maxCases', () =>
  expect(
    casesOf(
      methodSource(async function* () {
        yield* endless();
      }),
      { settings: { maxCases: 1000 } },
    ),
  ).rejects.toThrow('maxCases is 1000'));

test('a source that hangs fails at sourceTimeout', async () => {
  const hanging = methodSource(() => new Promise(() => {}));
  await expect(casesOf(hanging, { settings: { sourceTimeout: 20 } })).rejects.toThrow('timed out after 20 ms');
});
