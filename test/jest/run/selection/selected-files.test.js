const { Project, run, VERSIONS } = require('../../../helpers/project');

const tagged = (name, body = '') =>
  `const { tag, test } = require('jest-jupiter'); test('${name}', [tag('${name}')], () => { ${body} });`;
const FILES = {
  'smoke.test.js': tagged('smoke', `trace('in a worker: ' + process.argv[1].includes('jest-worker'));`),
  'slow.test.js': tagged('slow', 'expect(1).toMatchSnapshot();'),
  'docblock.test.js': `/** @tags slow */ test('docblock', () => { expect(2).toMatchSnapshot(); });`,
  'environment.js': `require('./trace.cjs');
    module.exports = class extends require('jest-environment-node').default {
      constructor(config, context) { super(config, context); trace('environment ' + require('path').basename(context.testPath)); }
    };`,
  'setup.js': `trace('set-up');`,
};
const CONFIG = { testEnvironment: './environment.js', setupFilesAfterEnv: ['./setup.js'] };
const env = { JUPITER_TAGS: 'smoke' };

describe.each(VERSIONS)('on Jest %s, files that are ruled out', (version) => {
  const project = new Project(version, FILES, CONFIG);
  const snapshots = () => ['slow', 'docblock'].map((name) => project.read(`__snapshots__/${name}.test.js.snap`));
  let result, before;
  beforeAll(async () => {
    await project.jest(['--ci=false']);
    before = snapshots();
    result = await project.jest(['--workers', '-u'], env);
  });

  test('start no environment or set-up file', () => {
    expect(result.events).toEqual(['environment smoke.test.js', 'set-up', 'in a worker: true']);
  });

  test('keep their snapshots under -u', () => {
    expect([before, snapshots()]).toEqual([Array(2).fill(expect.stringContaining('exports[')), before]);
  });

  test('count as skipped in a run that passes', () => {
    expect(result.json).toMatchObject({
      success: true,
      numPendingTestSuites: 2,
      numPendingTests: 2,
      numPassedTests: 1,
    });
  });

  test('are counted in the summary', () => {
    expect(result.stderr).toContain('2 of 3 files were not loaded, since no test in them can match "smoke".');
  });

  test('can be all of them', async () => {
    const { events, code } = await project.jest(['--workers'], { JUPITER_TAGS: 'none' });
    expect([events, code]).toEqual([[], 0]);
  });
});

test('one selected file gets one worker, which is ended even if its test leaves a timer', async () => {
  const files = {
    ...FILES,
    'smoke.test.js': tagged('smoke', `require('timers').setInterval(() => {}, 1000);`),
    'count.js': `if (process.argv[1].includes('jest-worker')) require('fs').appendFileSync(__dirname + '/workers.log', 'started ');`,
  };
  const project = new Project('30', files);
  // Jest's file map starts workers of its own, so the count is taken beside a run that loads every file.
  const started = async (more) => {
    project.write({ 'workers.log': '' });
    await project.jest(['--workers'], { ...env, ...more, NODE_OPTIONS: '--require=./count.js' });
    return project.read('workers.log').match(/started/g).length;
  };
  expect(await started()).toBe((await started({ JUPITER_LOAD_EVERY_FILE: '1' })) - 1);
});

test('--load-every-file leaves only docblocks to rule a file out', async () => {
  const args = ['--tags', 'smoke & !slow', '--load-every-file'];
  const { outcomes } = await new Project('30', FILES).jest(args, {}, { viaCommand: true });
  expect(outcomes).toEqual({ smoke: 'passed', slow: 'deselected', '(file not loaded)': 'deselected' });
});

test('a filter that globalSetup sets is the one that counts', async () => {
  const files = { ...FILES, 'global.js': `module.exports = () => { process.env.JUPITER_TAGS = 'slow'; };` };
  const { outcomes } = await run('30', files, { env, globalSetup: './global.js', args: ['--ci=false'] });
  expect(outcomes).toMatchObject({ slow: 'passed', docblock: 'passed' });
});

test("a runner of the project's own still has docblocks and fileTags rule files out", async () => {
  const settings = { fileTags: { slow: 'slow*' } };
  const { list } = await run('30', FILES, { env: { JUPITER_TAGS: '!slow' }, runner: 'jest-runner', settings });
  expect(list.map(({ title }) => title)).toEqual(['(file not loaded)', '(file not loaded)', 'smoke']);
});

test('a run fixture that fails to close fails a run in which some files are not loaded', async () => {
  const files = {
    ...FILES,
    'shared.js': `exports.db = require('jest-jupiter').fixture({ name: 'db', scope: 'run', setup({ onClose }) {
      onClose(() => { throw new Error('cannot close'); });
      return 1;
    } });`,
    'smoke.test.js': `const { inject, tag, test } = require('jest-jupiter');
      test('smoke', [tag('smoke'), inject(require('./shared').db)], () => {});`,
  };
  expect(await run('30', files, { env })).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot close') });
});
