const { lintFix } = require('../../../helpers/lint');

const HEAD = `const { compose, inject, tag, valueSource } = require('jest-jupiter'), rows = valueSource(2);\n`;
const fix = (code) => lintFix('inject-after-source', HEAD + code);

test.each([
  [`[inject(a), valueSource(1)]`, `[valueSource(1), inject(a)]`],
  [
    `[other, inject(a), tag('t'), inject(b), rows, inject(c)]`,
    `[other, tag('t'), rows, inject(a), inject(b), inject(c)]`,
  ],
  [`compose(inject(a), rows)`, `compose(rows, inject(a))`],
])('%s becomes %s', (before, after) => {
  expect(fix(before)).toEqual({ output: HEAD + after, left: [] });
});

test.each([`[inject(a), mayInject, rows]`, `[inject(a), /* the rows */ rows]`])('%s is only reported', (code) => {
  expect(fix(code)).toEqual({ output: HEAD + code, left: [expect.stringContaining('Put it after the source')] });
});

test.each([`[rows, inject(a)]`, `[inject(a), ownSource()]`])('%s is fine', (code) => {
  expect(fix(code).left).toEqual([]);
});
