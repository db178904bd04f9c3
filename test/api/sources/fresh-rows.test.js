// A row that we parse is never one that another case or attempt has changed.
const { IMPORTS, run, VERSIONS } = require('../../helpers/project');

const SOURCES = {
  json: `jsonFileSource('./carts.json')`,
  'spread json': `jsonFileSource('./spread.json')`,
  jsonl: `jsonFileSource('./carts.jsonl')`,
  'csv columns': `csvSource(['items', '["pen"]'], { columns: { items: 'json' } })`,
  'csv cell': `csvSource(['{"items":["pen"]}'], { types: ['json'] })`,
  'csv converter': `csvSource(['{"items":["pen"]}'], { types: [JSON.parse] })`,
};

const CHANGES = `const change = (cart) => { expect(cart).toStrictEqual({ items: ['pen'] }); cart.items.push('ink'); };
  const changeAndFailOnce = (cart) => { change(cart); expect(currentTest().attempt).toBe(2); };`;

const forEachSource = (declare) =>
  IMPORTS +
  CHANGES +
  Object.entries(SOURCES)
    .map(([name, source]) => declare(name, source))
    .join('\n');

const FILES = {
  'carts.json': '[ {"items": ["pen"]}\n]',
  'spread.json': '[[{"items":["pen"]}, "a,]\\"}"], [{"items":["pen"]}, -0]]',
  'carts.jsonl': '{"items":["pen"]}\n',
  'product.test.js': forEachSource(
    (name, source) => `test('${name}: product', [cartesian(${source}, valueSource(1, 2))], change);
      describe('${name}: blocks', [cartesian(${source}, repeated(2))], (cart) => { test('t', () => change(cart)); });
      test('${name}: retry', [${source}, retry(1)], changeAndFailOnce);`,
  ),
  'retried.test.js': `jest.retryTimes(1); ${forEachSource((name, source) => `test('${name}: Jest', [${source}], changeAndFailOnce);`)}`,
  'others.test.js': `${IMPORTS}
    const own = { uses: 0 };
    test('own', [cartesian(valueSource(own), valueSource(1, 2))], (given, uses) => expect([given, (given.uses += 1)]).toEqual([own, uses]));
    test('same', [cartesian(jsonFileSource('./carts.json'), valueSource(1))], (cart) => expect(currentTest().arguments[0]).toBe(cart));
    test('exact', [cartesian(jsonFileSource('./spread.json'), valueSource(1))], (_, value) => expect(['a,]"}', -0]).toContainEqual(value));`,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(version, FILES);
  });
  const statuses = (start) =>
    new Set(result.list.filter(({ fullName }) => fullName.startsWith(start)).map(({ status }) => status));

  describe.each(Object.keys(SOURCES))('%s is fresh', (name) => {
    test.each([
      ['in each case of a product', 'product'],
      ['in each block of a product', 'blocks'],
      ['in a retry', 'retry'],
      ['under jest.retryTimes', 'Jest'],
    ])('%s', (_, way) => expect(statuses(`${name}: ${way}`)).toEqual(new Set(['passed'])));
  });

  test.each([
    ["the user's own objects stay shared", 'own'],
    ['the context has the very objects that the test got', 'same'],
    ['a fresh row has the values of the first reading', 'exact'],
  ])('%s', (_, name) => expect(statuses(name)).toEqual(new Set(['passed'])));
});
