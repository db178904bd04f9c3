const fc = require('fast-check');
const { KeptOutput, outputLimit } = require('../../../build/engine/results/output');

const SECRET = 'hunter2-hunter2';
const redact = (text) => text.replaceAll(SECRET, '***');
const MARK = /\n\[… (\d+) characters of std(?:out|err) cut …\]\n/g;

function kept(messages, limit = outputLimit(1)) {
  const output = new KeptOutput();
  for (const message of messages)
    output.add(typeof message === 'string' ? { stream: 'stdout', text: message } : message);
  return output.finish(redact, limit);
}

const textOf = (chunks) => chunks.map(({ text }) => text).join('');

test('100,000 characters are kept whole', () => expect(textOf(kept(['a'.repeat(100_000)]))).toBe('a'.repeat(100_000)));

test('of more, the first and last 50,000 are kept around a mark', () => {
  expect(textOf(kept(['a'.repeat(50_000), 'cut', 'z'.repeat(50_000)]))).toBe(
    `${'a'.repeat(50_000)}\n[… 3 characters of stdout cut …]\n${'z'.repeat(50_000)}`,
  );
});

test('a stream that is cut away whole still gets its mark', () => {
  const chunks = kept(['a'.repeat(60_000), { stream: 'stderr', text: 'oops' }, 'z'.repeat(60_000)]);
  expect(textOf(chunks.filter(({ stream }) => stream === 'stderr'))).toContain('4 characters of stderr cut');
});

test.each([1, 7, 14])('a cut that would fall %i characters into a secret leaves none of it', (into) => {
  const [before, after] = ['a'.repeat(50_000 - into), 'z'.repeat(50_000 - into)];
  expect(textOf(kept([`${before}${SECRET}${'m'.repeat(500)}${SECRET}${after}`]))).not.toMatch(/[nt2]{2}|ah|2z|unter/);
});

test('a cut does not split a character in two', () =>
  expect(textOf(kept([`a${'😀'.repeat(60_000)}z`])).isWellFormed()).toBe(true));

test("many tests share a file's room", () => expect([500, 1000].map(outputLimit)).toEqual([100_000, 50_000]));

test('whatever is printed, the start and the end are kept, and the marks count the rest', () => {
  const message = fc.record({
    stream: fc.constantFrom('stdout', 'stderr'),
    length: fc.integer({ min: 1, max: 80_000 }),
  });
  const holds = (given, limit) => {
    const messages = given.map(({ stream, length }, position) => ({
      stream,
      text: String(position % 10).repeat(length),
    }));
    const [all, text] = [textOf(messages), textOf(kept(messages, limit))];
    const lost = [...text.matchAll(MARK)].reduce((sum, [, count]) => sum + Number(count), 0);
    const wanted = all.length <= limit ? all : all.slice(0, limit / 2) + all.slice(-limit / 2);
    return text.replace(MARK, '') === wanted && wanted.length + lost === all.length;
  };
  const result = fc.check(
    fc.property(fc.array(message, { maxLength: 20, size: 'max' }), fc.constantFrom(100_000, 200), holds),
    { seed: 1 },
  );
  expect(result.counterexample).toBeNull();
});
