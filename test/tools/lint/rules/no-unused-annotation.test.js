const { join } = require('node:path');
const ts = require('typescript');
const { lintFix } = require('../../../helpers/lint');

const HEAD = `import * as all from 'jest-jupiter'; import { defineAnnotation, tag as label } from 'jest-jupiter';
  const slow = defineAnnotation({ name: 'slow' });`;
const reported = (code) => lintFix('no-unused-annotation', HEAD + code).left.map((message) => message.split('(')[0]);

test.each([
  [`label('a');`, 'label'],
  [`test('a', () => { all.disabled(); });`, 'all.disabled'],
  [`test('a', () => slow());`, 'slow'],
  [`isCi && slow();`, 'slow'],
  [`[slow()];`, 'slow'],
  [`require('jest-jupiter').retry(1);`, 'require'],
])('%s is reported', (code, name) => {
  expect(reported(code)).toEqual([name]);
});

test.each([
  `all.annotate(slow());`,
  `test('a', [label('a')], () => {});`,
  `export const db = label('db');`,
  `const make = () => slow();`,
  `expect(() => label('')).toThrow();`,
  `function own(label) { label('a'); }`,
  `retry(1);`,
])('%s is not', (code) => {
  expect(reported(code)).toEqual([]);
});

test('it reports exactly the exports that give an annotation', () => {
  const path = join(__dirname, '../../../../build/index.d.ts');
  const program = ts.createProgram([path], { module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();
  const names = Object.keys(require('../../../../build'));
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  const givesAnnotation = (name) => {
    const type = checker.getTypeOfSymbol(exported.find((symbol) => symbol.name === name));
    return type.getCallSignatures()[0]?.getReturnType().symbol?.name === 'Annotation';
  };
  expect(reported(names.map((name) => `all.${name}();`).join(''))).toEqual(
    names.filter(givesAnnotation).map((name) => `all.${name}`),
  );
});
