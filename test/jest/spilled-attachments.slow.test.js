const { IMPORTS, Project } = require('../helpers/project');

test('attachments that are too large for one message from a worker reach the reporters whole', async () => {
  const files = {
    'a.test.js': `${IMPORTS} test('a', [rangeSource(0, 21)], (n) => currentTest().attach('a.bin', Buffer.alloc(10 * 2 ** 20, n)));`,
    'b.test.js': `test('b', () => {});`,
    'sizes.js': `module.exports = class { onRunComplete(_, { testResults }) {
      const all = testResults.flatMap((file) => file.testResults).flatMap(({ jupiter }) => jupiter?.attachments ?? []);
      console.log(JSON.stringify(all.map(({ base64 }) => Buffer.from(base64, 'base64')).map((bytes) => [bytes.length, bytes.at(-1)])));
    } };`,
  };
  const project = new Project('30', files, { reporters: ['jest-jupiter/reporter', './sizes.js'] });
  const { code, stdout } = await project.start('jest/bin/jest.js', ['--maxWorkers=2', '--no-cache']).finished;
  expect([code, JSON.parse(stdout)]).toEqual([0, Array.from({ length: 21 }, (_, n) => [10 * 2 ** 20, n])]);
});
