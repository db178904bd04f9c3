const { compiledBy, KINDS } = require('../test/helpers/compilers');
const { alternate, project, report } = require('./measure');
const { config, JEST, PRESET, times } = require('./suites');

const COUNT = 10_000;
const IMPORTS = `import { describe, methodSource, test } from 'jest-jupiter'; import { Suite, Test } from 'jest-jupiter/decorators';`;
const SOURCE = `methodSource(() => Array.from({ length: ${COUNT} }, (_, n) => [n, n + 1]))`;
const CHECK = '{ expect(a + 1).toBe(b); }';
const body = (n) => `{ expect(${n} + 1).toBe(${n + 1}); }`;
const blocks = (make) => times(COUNT / 100, make).join('\n');

/** The same tests, written with `test` and as classes. */
const SHAPES = {
  'cases of one method': [
    `describe('Sums', () => { test('adds', [${SOURCE}], (a, b) => ${CHECK}); });`,
    `@Suite() class Sums { @Test([${SOURCE}]) adds(a, b) ${CHECK} }`,
  ],
  'methods, in 100 classes': [
    blocks(
      (id) => `describe('S${id}', () => {\n${times(100, (n) => `test('t${n}', () => ${body(n)});\n`).join('')}});`,
    ),
    blocks((id) => `@Suite() class S${id} {\n${times(100, (n) => `@Test() t${n}() ${body(n)}\n`).join('')}}`),
  ],
};

function classes(install) {
  for (const [shape, [functions, decorated]] of Object.entries(SHAPES)) {
    const command = project(install, 'classes', {
      'functions/a.test.ts': IMPORTS + functions,
      'decorated/a.test.ts': IMPORTS + decorated,
    });
    const jest = (folder, kind) =>
      command(JEST, config(folder, { ...PRESET, ...compiledBy('SWC', kind).config }), {
        expect: `${COUNT} passed`,
        terminal: true,
      });
    const commands = {
      test: jest('functions', KINDS[0]),
      ...Object.fromEntries(KINDS.map((kind) => [`${kind} decorators`, jest('decorated', kind)])),
    };
    report(`${COUNT} ${shape}`, alternate(commands, 21));
  }
}

module.exports = { classes };
