// Each suite runs with and without the preset, beside a tool that reaches into Jest or Node.
const { readdirSync } = require('node:fs');
const { install } = require('../helpers/install');
const { failures, IMPORTS, Project } = require('../helpers/project');

const WITHOUT = { preset: undefined };
const statuses = ({ code, list }) => ({
  code,
  ...Object.fromEntries(list.map((test) => [test.fullName, test.status])),
});

describe.each(['29.7', '30'])('on Jest %s', (jest) => {
  const name = `tools-${jest}`;
  beforeAll(() => {
    const tools = {
      'mock-fs': '5',
      'allure-jest': '3',
      '@stryker-mutator/core': '9',
      '@stryker-mutator/jest-runner': '9',
    };
    install(name, { jest, 'jest-environment-node': jest, 'jest-cli': jest, 'jest-circus': jest, ...tools });
  });

  describe('mock-fs', () => {
    const MOCK = `const mock = require('mock-fs'), fs = require('node:fs');`;

    test.each([[[]], [['--workers']]])('a plain suite runs the same with and without us %j', async (args) => {
      const files = {
        'a.test.js': `${MOCK}
          test('lets Jest load what it needs for results', () => {});
          describe('on a mock disk', () => {
            beforeAll(() => mock({ 'notes.txt': 'oak' }));
            afterAll(() => mock.restore());
            test.skip('skipped', () => {});
            test.todo('to do');
            test('reads', () => expect(fs.readdirSync('.')).toEqual(['notes.txt']));
          });`,
        'b.test.js': `test('another file', () => {});`,
      };
      const expected = statuses(await new Project(name, files, WITHOUT).jest(args));
      expect(expected).toMatchObject({ code: 0, 'on a mock disk reads': 'passed', 'another file': 'passed' });
      expect(statuses(await new Project(name, files).jest(args))).toEqual(expected);
    });

    test('our features work while the disk is mocked', async () => {
      const project = new Project(name, {
        'a.test.js': `${MOCK} ${IMPORTS}
          expect({}).toEqual({});
          mock({ 'notes.txt': 'oak' });
          afterAll(() => mock.restore());
          test('csv', [csvFileSource('./trees.csv', { encoding: 'shift_jis' })], (tree) => expect(tree).toBe('oak'));
          test('title', [valueSource({ a: 1 })], () => {});
          test('conditions', [enabledOnNode('>=20'), enabledIfInstalled('jest'), enabledIfCommand('node')], () => {});
          test('folder', [inject(tempDir)], (folder) => fs.writeFileSync(folder + '/a', ''));
          test('generator', [retry(0)], function* () { yield Promise.resolve(); });
          test('skipped', [disabled('why')], () => {});`,
        'trees.csv': 'oak\n',
      });
      const result = await project.jest([], { JUPITER_XML: 'r.xml' });
      expect(failures(result)).toEqual([]);
      expect(result.json).toMatchObject({ numPassedTests: 5, numPendingTests: 1 });
      expect(project.read('r.xml')).toContain('tests="6"');
    });
  });

  describe('Allure', () => {
    const resultsOf = async (suite, config) => {
      const project = new Project(name, { 'a.test.js': suite }, { testEnvironment: 'allure-jest/node', ...config });
      await project.jest();
      const files = readdirSync(project.path('allure-results')).filter((file) => file.endsWith('-result.json'));
      const results = files.map((file) => JSON.parse(project.read(`allure-results/${file}`)));
      return results.map((result) => `${result.name}: ${result.status}`).sort();
    };
    const FAIL = `const fail = () => { throw new Error('no'); };`;

    test('a plain suite has the same results with and without us', async () => {
      const suite = `${FAIL} test('passes', () => {}); test('fails', () => expect(1).toBe(2)); test('breaks', fail);
        test.skip('skipped', () => {}); test.todo('to do');
        describe('hook', () => { beforeEach(fail); test('after a failed hook', () => {}); });`;
      const expected = await resultsOf(suite, WITHOUT);
      expect(expected).toHaveLength(6);
      expect(await resultsOf(suite)).toEqual(expected);
    });

    test('every annotated test and every attempt has a result', async () => {
      const suite = `${IMPORTS} ${FAIL}
        test('fixture', [inject(fixture({ name: 'x', setup: fail }))], () => {});
        test('extension', [extendWith({ name: 'x', beforeEach: fail })], () => {});
        test('condition', [enabledIf(fail), inject(tempDir)], () => {});
        test('assumption', () => abort('no'));
        test('assumption with a fixture', [inject(tempDir)], () => abort('no'));
        test('disabled', [disabled()], () => {});
        test('retry', [retry(1)], () => expect(currentTest().attempt).toBe(2));
        describe('each', () => { beforeEach(fail); test('beforeEach', [inject(tempDir)], () => {}); });
        describe('all', () => { beforeAll(fail); test('beforeAll', [inject(tempDir)], () => {}); });
        test('case', [valueSource(1)], () => {});`;
      expect(await resultsOf(suite)).toEqual([
        '[1] 1: passed',
        'assumption with a fixture: skipped',
        'assumption: skipped',
        'beforeAll: broken',
        'beforeEach: broken',
        'condition: broken',
        'disabled: skipped',
        'extension: broken',
        'fixture: broken',
        'retry: failed',
        'retry: passed',
      ]);
    });
  });

  describe('Stryker', () => {
    const mutantsOf = async (config, suite) => {
      const project = new Project(name, {
        'jest.config.js': `module.exports = ${config};`,
        'stryker.conf.json': JSON.stringify({
          testRunner: 'jest',
          mutate: ['clamp.js'],
          reporters: ['json'],
          concurrency: 1,
        }),
        'clamp.js': 'exports.clamp = (n) => (n < 0 ? 0 : n + 0);',
        'a.test.js': `const { clamp } = require('./clamp'); const check = (n) => expect(clamp(n)).toBe(Math.max(n, 0)); ${suite}`,
      });
      expect(await project.start('@stryker-mutator/core/bin/stryker.js', ['run']).finished).toMatchObject({ code: 0 });
      const { mutants } = JSON.parse(project.read('reports/mutation/mutation.json')).files['clamp.js'];
      return mutants.map(({ replacement, status }) => `${replacement}: ${status}`).sort();
    };

    test('kills the same mutants with and without us', async () => {
      const plain = `test.each([-1, 2])('clamps %i', check);`;
      const annotated = `${IMPORTS} test('clamps', [valueSource(-1, 2), retry(0)], check);`;
      const expected = await mutantsOf('{}', plain);
      expect(expected.join()).toMatch(/Killed.*Survived|Survived.*Killed/);
      expect(await mutantsOf(`require('jest-jupiter/config').withJupiter({})`, plain)).toEqual(expected);
      expect(await mutantsOf(`require('jest-jupiter/config').withJupiter({})`, annotated)).toEqual(expected);
      expect(await mutantsOf(`{ preset: 'jest-jupiter' }`, annotated)).toEqual(expected);
    });
  });
});
