const { dataFiles, quietly, saying } = require('../../../helpers/data-files');
const { SAVED_AS } = require('../../../helpers/files');
const { IMPORTS, run, VERSIONS } = require('../../../helpers/project');

const { yaml } = dataFiles();
const ROWS = [[{ name: 'größe €', sizes: [1, 2] }], [{ name: 'oak', sizes: [1, 2] }]];
const BLOCK = '- name: größe €\n  sizes:\n    - 1\n    - 2\n- name: oak\n  sizes: [1, 2]\n';

test.each(Object.entries(SAVED_AS))('YAML that is saved with %s gives the same rows', async (_, save) => {
  expect(await yaml(save(BLOCK))).toEqual(quietly(ROWS));
});

test.each(
  Object.entries({
    'in flow style': '[{name: größe €, sizes: [1, 2]}, {name: oak, sizes: [1, 2,]},]',
    'as JSON with tabs': JSON.stringify(ROWS.flat(), null, '\t'),
    'with markers and a directive': `%YAML 1.2\n---\n${BLOCK}...\n`,
    'with a marker at its end': `---\n${BLOCK}---\n# nothing more\n`,
    'with comments': `# rows\n${BLOCK.replaceAll('\n', ' # note\n')}`,
    'all indented': BLOCK.replace(/^/gm, '    '),
    'with bare dashes and lists that are not indented':
      '-\n  name: größe €\n  sizes:\n  - 1\n  - 2\n-   name: oak\n    sizes: [1, 2]',
    'with quotes and escapes': `- {"name": "gr\\xF6\\u00DFe \\u20AC", 'sizes': [0x1, 2.0]}\n- {name: 'oak', sizes: [+1, 0o2]}`,
    'with folded and literal text':
      '- name: >-\n    größe\n    €\n  sizes: [1, 2]\n- name: |-\n    oak\n  sizes: [1, 2]',
    'with anchors': '- name: größe €\n  sizes: &id001 [1, 2]\n- name: oak\n  sizes: *id001',
    'with a merge key': '- &first {name: größe €, sizes: [1, 2]}\n- name: oak\n  <<: *first',
    'with tags': '!!seq\n- !!map {name: !!str größe €, sizes: [!!int "1", 2]}\n- ? name\n  : oak\n  sizes: [1, 2]',
    'as a document for each row': 'name: größe €\nsizes: [1, 2]\n---\nname: oak\nsizes: [1, 2]\n',
    'as two files joined': `---\n${BLOCK.replace('- name: oak', '---\n$&')}`,
  }),
)('YAML that is written %s gives the same rows', async (_, text) => {
  expect(await yaml(text)).toEqual(quietly(ROWS));
});

test.each(['\n', '\r\n', '\r'])('text of several lines has no trace of the line end %j', async (end) => {
  expect(await yaml(['- |', '  a', '  b', ''].join(end))).toEqual(quietly([['a\nb\n']]));
});

test.each([
  ['[no, on, y, 12:30, 2025-04-03, 1_000, 1.2.3]', ['no', 'on', 'y', '12:30', '2025-04-03', '1_000', '1.2.3']],
  ['[true, False, ~, null, .inf, 1e3, "007"]', [true, false, null, null, Infinity, 1000, '007']],
  ['[!!float 1, !!float 1.5]', [1, 1.5]],
  ['[{1.10: a, null: b, c}]', [{ '1.10': 'a', null: 'b', c: null }]],
  ['[!!timestamp 2025-04-03, !!binary AQI=, !!set {a}]', [new Date('2025-04-03'), Uint8Array.of(1, 2), new Set('a')]],
])('the row %s has the values of YAML 1.2', async (row, values) => {
  expect(await yaml(`- ${row}`)).toEqual(quietly([values]));
});

test('a file that says it is YAML 1.1 is read so', async () => {
  expect(await yaml('%YAML 1.1\n---\n- [no, 1_000]')).toEqual(quietly([[false, 1000]]));
});

test('a file of documents may have only one', async () => {
  expect(await yaml('---\n# none\n---\nsizes: [1]\n')).toEqual(quietly([[{ sizes: [1] }]]));
  expect((await yaml('---\ntests:\n  - 1')).rows).toEqual(saying('pass { at: "tests" }'));
});

test('with at, one of several documents may have no rows', async () => {
  expect(await yaml('tests: []\n---\ntests: [1]', { at: 'tests' })).toEqual(quietly([[1]]));
});

test('a list is one argument with spread: false', async () => {
  expect(await yaml('- [1, 2]', { spread: false })).toEqual(quietly([[[1, 2]]]));
});

test('a number that would lose digits is an error, unless roundNumbers is set', async () => {
  const text = '- 1\n- 9007199254740993';
  expect((await yaml(text)).rows).toEqual(saying('d.yaml:2, column 3', 'would lose digits', 'roundNumbers'));
  expect(await yaml(text, { roundNumbers: true })).toEqual(quietly([[1], [2 ** 53]]));
});

test.each([
  ['- 01234', [[1234]], 'd.yaml:1, column 3: 01234 is read as the number 1234. Put it in quotes'],
  ['- 1\n-\n', [[1], [null]], 'd.yaml:2: this row is empty'],
  ['- 1\n---\n- 2', [[1], [2]], 'has several lists of single values'],
])('%j is read with a notice', async (text, rows, notice) => {
  expect(await yaml(text)).toEqual({ rows, warnings: [saying(notice)] });
});

test('the key __proto__ is a field like any other', async () => {
  const [[row]] = (await yaml('- __proto__: {admin: true}')).rows;
  expect([Object.keys(row), row.admin]).toEqual([['__proto__'], undefined]);
});

test('a thousand rows may share their defaults, and each gets its own copy', async () => {
  const { rows } = await yaml(`base: &base {sizes: [1]}\ntests:\n${'- <<: *base\n'.repeat(1000)}`, { at: 'tests' });
  expect(rows).toEqual(Array(1000).fill([{ sizes: [1] }]));
  expect(rows[0][0].sizes).not.toBe(rows[1][0].sizes);
});

const multiplying = (level) =>
  ['- &a0 {x: 1}', ...Array.from({ length: 40 }, (_, n) => `- &a${n + 1} ${level(`*a${n}`)}`)].join('\n');

test.each([
  ['a repeated key', '- a: 1\n  b: 2\n  "a": 3', ':3, column 3: the key "a" is there twice'],
  ['aliases that multiply', multiplying((alias) => `[${alias}, ${alias}]`), 'past the limit of 5000000 values'],
  ['merges that multiply', multiplying((alias) => `{<<: [${alias}, ${alias}]}`), 'past the limit'],
  ['an alias in its own anchor', '- &a [*a]', '*a is inside its own anchor'],
  ['an alias with no anchor', '- *.js', 'has no &.js before it'],
  ['a tag for code', '- !!js/function "function () { process.exit(1); }"', "Only YAML's own tags are read"],
  ["a program's own tag", '- !Ref name', ':1, column 3'],
  ['a tab as an indent', '- a:\n\tb: 1', 'Indent with spaces'],
  ['a special space as an indent', '- a:\n  \u00a0\u00a0b: 1', 'Use plain spaces'],
  ['a special space after a key', '- a:\u00a0 1', ':1, column 3: this line has a special space'],
  ['a tab before a row', '- a\n- b: [1]\n\t- c', 'Indent with spaces'],
  ['no space after a colon', '- {a:1}', '"a:1" is read as one key'],
  ['a colon in bare text', '- a: b: c', 'in quotes'],
  ['a template', '- a: {{ name }}', 'a key must be text'],
  ['a quote that never ends', '- "a\n- b', 'cannot be read'],
  ['only comments', '# none\n---\n', 'is empty'],
  ['one mapping', 'a: 1', 'holds a mapping. Give a list of rows'],
])('a file with %s fails with the place and the fix', async (_, text, message) => {
  expect((await yaml(text)).rows).toEqual(saying('d.yaml', message));
});

test.each(VERSIONS)('on Jest %s a failing case names its line, and a retry gets a new row', async (version) => {
  const { outcomes, errors, events } = await run(version, {
    'rows.yml': '# prices\ntests:\n  - sku: oak\n    sizes: [1]\n\n  - sku: elm\n    sizes: [2]\n',
    'a.test.js': `${IMPORTS}
      test('t', [yamlFileSource('./rows.yml', { at: 'tests' }), caseTitle('{sku}'), retry(1)], (row) => {
        trace(row.sizes.pop());
        expect(row).toStrictEqual({ sku: 'oak', sizes: [] });
      });`,
  });
  expect(outcomes).toEqual({ 't oak': 'passed', 't elm': 'failed' });
  expect(errors['t elm']).toContain('rows.yml:6');
  expect(events).toEqual(['1', '2', '2']);
});
