const { Project, VERSIONS } = require('../../helpers/project');

const AS_TERMINAL = `for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, columns: 80 });`;

test.each(VERSIONS)(
  'on Jest %s, a terminal gets the line for a running file without a redraw for each test',
  async (version) => {
    const files = { 'terminal.cjs': AS_TERMINAL, 'a.test.js': `test.each(Array(50).fill(1))('a', () => {});` };
    const drawn = async (config) => {
      const running = new Project(version, files, config).start('jest/bin/jest.js', ['--runInBand'], {
        NODE_OPTIONS: '--require=./terminal.cjs',
      });
      const { stdout, stderr } = await running.finished;
      expect(stderr).toContain('50 passed');
      return (stdout + stderr).match(/RUNS/g).length;
    };
    expect(await drawn({ preset: undefined })).toBeGreaterThan(50);
    expect(await drawn({})).toBeLessThan(25);
  },
);
