const { readdirSync } = require('node:fs');
const { PATH_SEQUENCER, Project } = require('../../../helpers/project');
const { PRELUDE } = require('../../../helpers/sharing');

const STARTS = `module.exports = class { onTestStart({ path }) { require('node:fs').appendFileSync('trace.log', require('node:path').basename(path)[0] + '\\n'); } };`;

const fileWith = (list, before = '') => `${PRELUDE} ${before}\ntest('t', [${list}], () => sleep(50));`;
const PLAIN = fileWith('');

/** The files a and b are plain, and x and y are rivals. */
const projectOf = (version, rival, more, config) =>
  new Project(
    version,
    {
      'order.js': PATH_SEQUENCER,
      'starts.js': STARTS,
      'a.test.js': PLAIN,
      'b.test.js': PLAIN,
      'x.test.js': rival,
      'y.test.js': rival,
      ...more,
    },
    {
      testSequencer: './order.js',
      reporters: ['default', './starts.js'],
      cacheDirectory: '<rootDir>/cache',
      ...config,
    },
  );

/** The first two files to start, in two workers. Jest's own order gives "ab". */
async function firstTwo(project, flags = []) {
  project.write({ 'trace.log': '' });
  const { code, stderr } = await project.start('jest/bin/jest.js', ['--maxWorkers=2', ...flags]).finished;
  const starts = project.read('trace.log').replaceAll('\n', '');
  expect([code, [...starts].sort().join(''), stderr]).toEqual([0, 'abxy', expect.stringContaining('4 total')]);
  return starts.slice(0, 2);
}

const historyOf = (project) =>
  readdirSync(project.path('cache')).filter((name) => name.startsWith('jest-jupiter-history'));

module.exports = { fileWith, firstTwo, historyOf, PLAIN, projectOf };
