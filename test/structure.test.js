const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { dirname, join, posix, relative, sep } = require('node:path');
const ts = require('typescript');
const { EXPORTS } = require('./helpers/exports');

const ROOT = join(__dirname, '..');
const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));
const within = (folder, ending) =>
  filesIn(join(ROOT, folder), ending).map((path) => relative(join(ROOT, folder), path).split(sep).join('/'));

/** Paths from `src`. */
const SOURCES = within('src', /\.m?tsx?$/);
const sourceAt = (stem) => (SOURCES.includes(`${stem}.tsx`) ? `${stem}.tsx` : `${stem}.ts`);
const textOf = (source) => read(join(ROOT, 'src', source));

/** Each import of each file, type-only and lazy ones too, as `[file, file or package]`. */
const IMPORTS = SOURCES.flatMap((source) =>
  ts
    .preProcessFile(textOf(source), true, true)
    .importedFiles.map(({ fileName }) => [
      source,
      fileName.startsWith('.') ? sourceAt(posix.join(posix.dirname(source), fileName.replace(/\.js$/, ''))) : fileName,
    ]),
);
const OWN_IMPORTS = IMPORTS.filter(([, target]) => SOURCES.includes(target));
const importersOf = (pattern) => [
  ...new Set(IMPORTS.filter(([, target]) => pattern.test(target)).map(([source]) => source)),
];

/** The imports beneath `folder` that go from one of `order` to an earlier one. */
function upwardImports(folder, order) {
  const place = (path) => (path.startsWith(folder) ? order.indexOf(path.slice(folder.length).split('/')[0]) : -1);
  return OWN_IMPORTS.filter(([source, target]) => place(target) >= 0 && place(target) < place(source));
}

describe('the layout', () => {
  const TOP = ['index.mts', 'index.ts', 'entries', 'tools', 'jest', 'reports', 'engine', 'api', 'settings', 'support'];

  test('src has the folders that the architecture page draws, in that order', () => {
    const drawn = read(join(ROOT, 'ARCHITECTURE.md')).match(/^ {2}\w+(?=\/ )/gm);
    expect(drawn.map((name) => name.trim())).toEqual(TOP.slice(2));
    expect(readdirSync(join(ROOT, 'src')).sort()).toEqual(TOP.toSorted());
  });

  test('imports go down that list, except where the API is loaded late for a test file', () => {
    expect(upwardImports('', TOP)).toEqual([
      ['entries/main.ts', 'index.ts'],
      ['entries/main.ts', 'index.ts'],
      ['jest/file/install.ts', 'index.ts'],
    ]);
  });

  test("the engine's steps import only earlier ones", () => {
    const order = ['execution', 'results', 'planning', 'context', 'shared', 'locks', 'state', 'fixtures'];
    expect(readdirSync(join(ROOT, 'src/engine')).sort()).toEqual(order.toSorted());
    expect(upwardImports('engine/', order)).toEqual([]);
  });

  test('no file imports itself through others, even for a type', () => {
    const cleared = new Set();
    const cycles = [];
    const visit = (path, trail) => {
      if (trail.includes(path)) return void cycles.push([...trail.slice(trail.indexOf(path)), path]);
      if (cleared.has(path)) return;
      for (const [source, target] of OWN_IMPORTS) if (source === path) visit(target, [...trail, path]);
      cleared.add(path);
    };
    for (const path of SOURCES) visit(path, []);
    expect(cycles).toEqual([]);
  });

  test('no folder holds more than a dozen files', () => {
    const folders = SOURCES.map(posix.dirname);
    expect([...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 12)).toEqual([]);
  });

  test('each folder of tests mirrors one of src, or tests the package as a whole', () => {
    const folders = new Set(within('test', /\.test\.js$/).map(dirname));
    const others = [...folders].filter((folder) => !existsSync(join(ROOT, 'src', folder)));
    expect(others.sort()).toEqual(['compat', 'junit', 'promises', 'types']);
  });
});

describe('what knows Jest', () => {
  test("outside jest/, only the shim in the sandbox and the test kit use one of Jest's packages, and a public one", () => {
    expect(
      IMPORTS.filter(([source, target]) => /^@?jest(?:[-/][\w-]+)*$/.test(target) && !source.startsWith('jest/')),
    ).toEqual([
      ['entries/main.ts', '@jest/globals'],
      ['entries/main.ts', '@jest/globals'],
      ['tools/testkit/run-suite.ts', '@jest/test-result'],
    ]);
  });

  const outside = SOURCES.filter((source) => !source.startsWith('jest/internals/'));

  test.each([
    ["loads one of the running Jest's own modules", /\bfrom(?:Circus|Config|Core|Runtime)\b/],
    ["changes one of circus's objects", /\bwritable\(|\bexpect\.[gs]etState\(/],
    ["reads one of Jest's private members", /\._(?!(?:compile|tcp)\b)[a-z]/],
  ])('nothing outside jest/internals %s', (_, pattern) => {
    expect(SOURCES.some((source) => pattern.test(textOf(source)))).toBe(true);
    expect(outside.filter((source) => pattern.test(textOf(source)))).toEqual([]);
  });

  test('only jest/ uses jest/internals, apart from the entry that names our runner', () => {
    expect(importersOf(/^jest\/internals\//).filter((source) => !source.startsWith('jest/'))).toEqual([
      'entries/for-jest/run-owner.ts',
    ]);
  });

  test("only jest/file knows circus's shapes", () => {
    expect(importersOf(/\/circus\//).filter((source) => !/^jest\/(?:file|internals)\//.test(source))).toEqual([]);
  });
});

describe("each part of a test's state has one writer", () => {
  test.each([
    ['what was declared', /declaring\/declared-tree/, /^jest\/file\/declaring\//],
    ['the plan', /planning\/draft/, /^engine\/planning\//],
    [
      'an attempt',
      /state\/attempt-record/,
      /^(?:engine\/(?:context|execution|planning\/(?:ask|cases))|jest\/file\/(?!declaring|reporting)|tools\/testkit)/,
    ],
  ])('only its own step has the writable side of %s', (_, writable, step) => {
    expect(importersOf(writable)).not.toEqual([]);
    expect(importersOf(writable).filter((source) => !step.test(source))).toEqual([]);
  });

  test.each(['declared', 'plan', 'attempt', 'verdict', 'applied'])('every field in state/%s.ts is readonly', (name) => {
    const { statements } = ts.createSourceFile(name, textOf(`engine/state/${name}.ts`), ts.ScriptTarget.Latest);
    const fields = statements.filter(ts.isInterfaceDeclaration).flatMap(({ members }) => members);
    const isReadonly = ({ modifiers }) => modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword);
    expect(fields).not.toEqual([]);
    expect(fields.filter((field) => !isReadonly(field)).map((field) => field.name.text)).toEqual([]);
  });
});

describe('the public API', () => {
  const pathOf = (entry) => join(ROOT, 'build', `${entry}.d.ts`);
  const program = ts.createProgram(Object.keys(EXPORTS).map(pathOf), { module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();

  test.each(Object.entries(EXPORTS))('%s exports these names alone, each with TSDoc', (entry, names) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));
    expect(exported.map(({ name }) => name).sort()).toEqual(names.toSorted());
    const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    expect(
      exported.filter((symbol) => target(symbol).getDocumentationComment(checker).length === 0).map(({ name }) => name),
    ).toEqual([]);
  });

  test('has no any', () => {
    const hasAny = (node) => node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, hasAny);
    const declarations = filesIn(join(ROOT, 'build'), /\.d\.m?ts$/);
    expect(
      declarations.filter((path) => hasAny(ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest))),
    ).toEqual([]);
  });
});
