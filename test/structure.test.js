const { readdirSync, readFileSync } = require('node:fs');
const { dirname, join, relative, resolve, sep } = require('node:path');
const ts = require('typescript');

const ROOT = join(__dirname, '..');
const SRC = join(ROOT, 'src');
const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));

const sources = filesIn(SRC, /\.ts$/);
const folderOf = (path) => relative(SRC, path).split(sep)[0];
const importsOf = (path, pattern) =>
  [...read(path).matchAll(pattern)].map(([, target]) => `${resolve(dirname(path), target)}.ts`);

test('folders import in the order that the architecture page gives', () => {
  const rows = read(join(ROOT, 'docs/architecture.md')).split('## Folders')[1].split('\n## ')[0];
  const order = [...rows.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, names]) => names.match(/\w+/g));
  // The public API comes before the runner that hands it to test files.
  order.splice(order.indexOf('circus'), 0, 'index.ts');
  expect(new Set(sources.map(folderOf))).toEqual(new Set(order));
  const backward = sources.flatMap((path) =>
    importsOf(path, /(?:from |require\(|import\()'(\.[^']+)'/g)
      .filter((target) => order.indexOf(folderOf(target)) > order.indexOf(folderOf(path)))
      .map((target) => `${relative(SRC, path)} imports ${relative(SRC, target)}`),
  );
  expect(backward).toEqual([]);
});

test('no module requires itself through others', () => {
  const cleared = new Set();
  const cycles = [];
  const visit = (path, trail) => {
    if (trail.includes(path)) return void cycles.push([...trail, path].map((each) => relative(SRC, each)));
    if (cleared.has(path)) return;
    for (const target of importsOf(path, /^(?:import|export) (?!type )[^;]*?from '(\.[^']+)'/gm))
      visit(target, [...trail, path]);
    cleared.add(path);
  };
  for (const path of sources) visit(path, []);
  expect(cycles).toEqual([]);
});

test("only the circus folder knows circus's shapes", () => {
  expect(
    sources.filter((path) => folderOf(path) !== 'circus' && /circus\/shapes|rootDescribeBlock/.test(read(path))),
  ).toEqual([]);
});

describe('the public API', () => {
  const twins = [
    'OnOs',
    'OnArch',
    'OnNode',
    'OnRuntime',
    'InNativeImage',
    'IfEnv',
    'IfProperty',
    'If',
    'IfReachable',
    'IfCommand',
    'IfInstalled',
  ];
  const EXPORTS = {
    index: `test it describe annotate compose when defineAnnotation disabled disabledUntil OS assumeTrue assumeFalse assumingThat abort tag
      ${twins.map((stem) => `enabled${stem} disabled${stem}`).join(' ')}
      methodSource valueSource nullSource emptySource nullAndEmptySource enumSource csvSource csvFileSource jsonFileSource cartesian
      rangeSource repeated row named disabledIfArguments caseTitle argumentNames extendWith currentTest fixture inject tempDir testContext
      timeout retry expectedToFail order dependsOn stepwise concurrent withEnv displayNames xray meta
      Annotation AnnotationFactory Context Extension Fixture JupiterResult Named Row Tags`,
    'entries/config': 'withJupiter selectsTag JupiterSettings',
    'entries/environment': 'default TestEnvironment withJupiterEnvironment',
    'entries/environment-jsdom': 'default TestEnvironment withJupiterEnvironment',
    'entries/testkit': 'evaluate runSuite',
  };
  const pathOf = (entry) => join(ROOT, 'build', `${entry}.d.ts`);
  const program = ts.createProgram(Object.keys(EXPORTS).map(pathOf), { module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();

  test.each(Object.entries(EXPORTS))('%s exports these names alone, each with TSDoc', (entry, names) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));
    expect(exported.map(({ name }) => name).sort()).toEqual(names.split(/\s+/).sort());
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
