const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Project, VERSIONS } = require('../helpers/project');

const [source, classes] = ['inference.ts', 'classes.ts'].map((name) => readFileSync(join(__dirname, name), 'utf8'));

/** TypeScript 5 is installed with Jest 29, and 6 with Jest 30. */
const isTried = ([, install]) => VERSIONS.includes(install);

test.each(
  [
    ['5, as ts-jest resolves modules', '29', 'a.ts', { module: 'commonjs', moduleResolution: 'node10' }],
    ['6, as CommonJS with experimental decorators', '30', 'a.cts', { module: 'node16', experimentalDecorators: true }],
    ['6, as an ES module', '30', 'a.mts', { module: 'node16' }],
  ].filter(isTried),
)('the types hold under TypeScript %s', async (_, install, name, options) => {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', skipLibCheck: true, types: [], ...options };
  const project = new Project(install, {
    [name]: source,
    [`classes-${name}`]: classes,
    'tsconfig.json': JSON.stringify({ compilerOptions, files: [name, `classes-${name}`] }),
  });
  expect(await project.start('typescript/bin/tsc', []).finished).toMatchObject({ stdout: '', code: 0 });
});

test('a package can publish its annotations with declarations', async () => {
  const compilerOptions = { strict: true, declaration: true, module: 'node16', skipLibCheck: true, types: [] };
  const project = new Project('30', {
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['a.ts'] }),
    'a.ts': `import * as jupiter from 'jest-jupiter';
      export const server = jupiter.defineAnnotation({ name: 'server', defaults: { port: 80 } });
      export const port = jupiter.fixture({ name: 'port', setup: () => 80 });
      export const rows = [jupiter.row(1, jupiter.named('a', 'b'))];
      export const all = jupiter.compose(server(), jupiter.methodSource(() => rows), jupiter.when(true, jupiter.inject(port)));
      export const issue = jupiter.defineAnnotation<{ id: string }>({ name: 'issue', defaults: {} });
      export const ports = [jupiter.override(port, () => 81), jupiter.fixtureSource(port, port)];
      export const { annotate, compose } = jupiter;
      export const csv = jupiter.csvSource([], { columns: { a: 'int' } });`,
  });
  expect(await project.start('typescript/bin/tsc', []).finished).toMatchObject({ stdout: '', code: 0 });
  expect(project.read('a.d.ts')).not.toContain('build/');
});

describe.each(
  [
    ['5', '29'],
    ['6', '30'],
  ].filter(isTried),
)('under TypeScript %s', (_, install) => {
  let errors;
  beforeAll(async () => {
    const compilerOptions = { strict: true, noEmit: true, module: 'node16', skipLibCheck: true, types: [] };
    const project = new Project(install, {
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['a.ts'] }),
      'a.ts': `import { compose, describe, tag, tempDir, test, valueSource } from 'jest-jupiter';
        test('a', [valueSource(1)], (word: string) => {});
        test.concurrent.each([1])('a', [valueSource(1)], async (n, word: string) => {}, 10);
        describe('a', [valueSource(1)], (word: string) => {});
        test.skipIf(true)('a', () => {});
        test('a', (db) => db.query());
        test('a', [tag('a')], async (db: Date) => {});
        test('a', [valueSource(1)], (n: number, db: Date, user: string) => {});
        test('a', [tempDir], () => {});
        describe('a', [tag('a'), tempDir], () => {});
        compose(tempDir);`,
    });
    const { stdout } = await project.start('typescript/bin/tsc', []).finished;
    errors = stdout.trimEnd().split(/\n(?=a\.ts)/);
  });

  test.each([2, 3, 4])('the wrong parameter in line %i gets a few lines that name it', (line) => {
    expect(errors[line - 2].split('\n')).toEqual([
      expect.stringContaining(`a.ts(${line},`),
      ...(line === 4 ? [] : [expect.stringContaining('is not assignable')]),
      expect.stringContaining("Types of parameters 'word' and"),
      expect.stringContaining("Type 'number' is not assignable to type 'string'"),
    ]);
  });

  test("Vitest's skipIf gets what to write", () => {
    expect(errors[3]).toContain('Write test(name, [disabledIf(!!condition)], fn)');
  });

  test.each([
    ...[6, 7, 8].map((line) => [line, 'For a fixture, add inject(fixture) to the list']),
    ...[9, 10, 11].map((line) => [line, 'A fixture is not an annotation. Write inject(fixture)']),
  ])('the slip in line %i gets the fix', (line, fix) => {
    const error = errors.find((text) => text.startsWith(`a.ts(${line},`));
    expect(error).toContain(fix);
    expect(error).not.toMatch(/\bDone\b|CARRIES/);
  });
});
