const jupiter = require('jest-jupiter');
const { argumentNames, cartesian, caseTitle, csvSource, describe, enumSource, methodSource } = jupiter;
const { named, repeated, row, test, valueSource } = jupiter;

const snap = (...values) => expect(values.length).toMatchSnapshot();
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const cyclic = { name: 'x' };
cyclic.self = cyclic;
const large = { byId: Object.fromEntries(many(1000, (n) => [`k${n}`, { n }])), list: many(1000, (n) => ({ n })) };

test('values', [valueSource('oak', ' ', 'two\nlines', 10n, -0, null, [1], cyclic, new Map([[1, 2]]), new Date(0))], snap);
test('large', [methodSource(() => [[1, large], [2, large], [3, { large }], [4, Buffer.alloc(5000, 7)]])], snap);
test('rows', [methodSource(() => [row(1).named('one'), [named('label', 2), 3]])], snap);
test('names', [methodSource(() => [[1, 2]]), argumentNames('net', 'gross')], snap);
test('header', [csvSource(['tree, height', 'oak, 30'], { header: true })], snap);
test('pattern', [valueSource('elm'), caseTitle('{displayName} #{index}: {0}')], snap);
test('product', [cartesian(enumSource({ Low: 0, High: 1 }), repeated(2))], snap);
test('repeats', [repeated(2)], snap);
describe('block', [valueSource('hex')], () => {
  test('inner', [valueSource(1)], () => expect(1).toMatchSnapshot('hint'));
});
