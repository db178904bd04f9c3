// Work is counted here, not timed. The benchmark has the times.
const fc = require('fast-check');
const { format } = require('pretty-format');
const { caseTitle, methodSource } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');

const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const titlesOfValues = async (values) =>
  (await evaluate([methodSource(() => values.map((value) => [value])), caseTitle('{0}')])).cases.map(
    ({ name }) => name,
  );

test('a large object that many cases share is not gone through for each', async () => {
  let reads = 0;
  const large = Object.fromEntries(
    many(5000, (n) => [
      `k${n}`,
      {
        get n() {
          return (reads += 1) && n;
        },
      },
    ]),
  );
  await titlesOfValues(many(100, (n) => ({ large, n })));
  expect(reads).toBeLessThan(5 * 5000 + 100 * 400);
});

test('the title of a large object is the same as if it were printed whole', async () => {
  const whole = (value) => {
    try {
      return format(value, { min: true, maxDepth: 5, maxWidth: 256 });
    } catch {
      return '[unprintable]';
    }
  };
  const unreadable = {
    get bad() {
      throw new Error('no');
    },
  };
  const part = fc.oneof(
    fc.anything({
      withMap: true,
      withSet: true,
      withDate: true,
      withNullPrototype: true,
      stringUnit: fc.constantFrom('a', '"', '1'),
    }),
    fc
      .nat(3)
      .map((n) => ['x'.repeat(5000), Buffer.alloc(3000, 1), { toJSON: () => Buffer.alloc(3000) }, unreadable][n]),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(part, { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 1, max: 700 }),
      async (parts, width) => {
        const wide = Object.fromEntries(many(width, (n) => [`k${n}`, n % 150 === 149 ? parts[n % parts.length] : n]));
        const list = many(width, (n) => ({ n, owner: wide }));
        wide.k10 = list;
        const values = [wide, wide, list, list[0], parts, { parts, wide }, [[[[[wide]]]]], [[[[wide]]]], wide];
        const expected = values.map(whole).map((text) => (text.length > 512 ? `${text.slice(0, 511)}…` : text));
        expect(await titlesOfValues(values)).toEqual(expected);
      },
    ),
    { seed: 2026, numRuns: 12 },
  );
});
