const { rmSync, statSync } = require('node:fs');
const { constants } = require('node:buffer');
const { install } = require('../support/install');
const { Project } = require('../support/project');

test('reports that are longer than a string may be are written, and audited', async () => {
  install('large', { jest: '30' });
  const project = new Project(
    'large',
    `test('a', [repeated(42)], () => currentTest().attach('film.bin', Buffer.alloc(10 << 20, 200)));`,
  );
  try {
    expect(await project.command(['--xml', 'r.xml', '--report-json', 'r.json'])).toMatchObject({ code: 0 });
    for (const name of ['r.xml', 'r.json'])
      expect(statSync(project.path(name)).size).toBeGreaterThan(constants.MAX_STRING_LENGTH);
    expect((await project.command(['audit', 'r.json'])).stdout).toContain('All 42 tests ran somewhere');
  } finally {
    rmSync(project.folder, { recursive: true });
  }
});
