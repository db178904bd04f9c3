const { events: JUNIT_EVENTS } = require('../../data/junit/inheritance.json');
const { compiledBy, KINDS } = require('../../helpers/compilers');
const { IMPORTS, Project, run, VERSIONS } = require('../../helpers/project');
const { testClasses } = require('./class-behaviour');
const { FILES } = require('./class-suites');

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each(KINDS)('with %s decorators', (kind) => testClasses(version, 'ts-jest', kind));

  test('classes work as native ES modules', async () => {
    const compilerOptions = { target: 'es2022', module: 'esnext', isolatedModules: true };
    const files = { ...FILES, 'tsconfig.json': JSON.stringify({ compilerOptions }) };
    const { events } = await run(version, files, {
      preset: 'jest-jupiter/ts-esm',
      transform: undefined,
      args: ['inheritance'],
      env: { NODE_OPTIONS: '--experimental-vm-modules' },
    });
    expect(events).toEqual(JUNIT_EVENTS.map((event) => `inheritance|${event}`));
  });

  test("declaring a class leaves the file's limit on stack frames as it was", async () => {
    const source = `import { Suite, Test } from 'jest-jupiter/decorators';
      Error.stackTraceLimit = 37;
      @Suite() class Shop { @Test() sells() { trace('limit ' + Error.stackTraceLimit); } }`;
    const { files, config } = compiledBy('ts-jest', KINDS[0]);
    const { events } = await new Project(version, { 'a.test.ts': source, ...files }, config).jest([]);
    expect(events).toEqual(['limit 37']);
  });

  test('a file that uses none loads no code for classes or YAML, and a plain one no condition either', async () => {
    const files = {
      'a.test.js': `test('plain', () => {});`,
      'b.test.js': `${IMPORTS} test('annotated', [tag('a')], () => {});`,
      'loaded.cjs': `require('./trace.cjs'); process.on('exit', () => Object.keys(require.cache).forEach(trace));`,
    };
    const project = new Project(version, files);
    const loadedBy = async (name) =>
      (await project.jest([name], { NODE_OPTIONS: '--require=./loaded.cjs' })).events.join('\n');
    const [plain, annotated] = [await loadedBy('a.test'), await loadedBy('b.test')];
    expect(annotated).toContain('api/conditions/system');
    expect(annotated).not.toMatch(/api\/classes|node_modules\/yaml\//);
    expect(plain).not.toMatch(/api\/(?:classes|conditions\/system|sources\/documents)|node_modules\/yaml\//);
  });
});
