const { lintFix } = require('../../../helpers/lint');

const fix = (text) => lintFix('require-import', text);
const imported = (names) => `import { ${names} } from 'jest-jupiter';\n`;

test.each([
  [`it('a', [tag('a')], () => {});`, 'it'],
  [`describe.only('a', list, () => { it.todo('b', [tag('b')]); });`, 'describe, it'],
  [`test.each([1])('a', [tag('a')], () => {});`, 'test'],
])('%s gets its import', (call, names) => {
  expect(fix(imported('tag') + call)).toEqual({ output: imported(`tag, ${names}`) + call, left: [] });
});

test("Jest's short names become ours", () => {
  expect(fix(`${imported('it')}xit('a', [], () => {});`).output).toBe(`${imported('it')}it.skip('a', [], () => {});`);
});

test('an import from @jest/globals moves', () => {
  const call = `test('a', [tag('a')], () => {});`;
  expect(fix(`import { expect, test } from '@jest/globals';\n${imported('tag')}${call}`).output).toBe(
    `import { expect } from '@jest/globals';\n${imported('tag, test')}${call}`,
  );
});

test('a list after the function is only reported', () => {
  const text = `it('a', () => {}, [tag('a')]);`;
  expect(fix(text)).toEqual({ output: text, left: [expect.stringContaining('Write it(name, [annotations], fn)')] });
});

test.each([
  `it('a', fn, timeout);`,
  `it.each([[1]])('a', () => {});`,
  `${imported('it')}it('a', [], () => {});`,
  `import { it } from 'another'; it('a', [], () => {});`,
])('%s is fine', (text) => {
  expect(fix(text)).toEqual({ output: text, left: [] });
});
