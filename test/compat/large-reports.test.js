const { rmSync, statSync } = require('node:fs');
const { constants } = require('node:buffer');
const { install } = require('../helpers/install');
const { pageData } = require('../helpers/page-data');
const { IMPORTS, Project } = require('../helpers/project');

beforeAll(() => void install('large', { jest: '29.7' }));

test.each([
  ['in band', ['--runInBand']],
  ['from a worker', ['--maxWorkers=2', '--no-cache']],
])('reports that are longer than a string may be are written %s, and audited', async (_, args) => {
  const project = new Project('large', {
    'a.test.js': `${IMPORTS} test('a', [rangeSource(0, 42)], (n) => currentTest().attach('film.bin', Buffer.alloc(10 << 20, n)));`,
    'b.test.js': `test('b', () => {});`,
  });
  try {
    expect(await project.command([...args, '--xml', 'r.xml', '--report-json', 'r.json'])).toMatchObject({ code: 0 });
    for (const name of ['r.xml', 'r.json'])
      expect(statSync(project.path(name)).size).toBeGreaterThan(constants.MAX_STRING_LENGTH);
    expect((await project.command(['audit', 'r.json', '--html', 'r.html'])).stdout).toContain(
      'All 43 tests ran somewhere',
    );
    expect(pageData(project.read('r.html')).tests[0].results[0].attachments).toEqual([{ name: 'film.bin' }]);
  } finally {
    rmSync(project.folder, { recursive: true });
  }
});
