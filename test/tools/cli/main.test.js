const { Project, until } = require('../../helpers/project');

describe("the command, given Jest's arguments", () => {
  let result;
  beforeAll(async () => {
    const project = new Project(
      '30',
      `test('a "b" $c --tags', () => { trace(process.env.NODE_ENV); throw new Error('x'); }); test('other', () => trace('other'));`,
    );
    const args = ['-t', 'a "b" \\$c', '--failOnSkip', 'x', '--testFailureExitCode=7', '--', 'a.test'];
    result = await project.jest(args, {}, { viaCommand: true });
  });

  test('passes them on unchanged', () => {
    expect(result.events).toEqual(['test']);
  });

  test("keeps Jest's exit code", () => {
    expect(result.code).toBe(7);
  });
});

test('a signal ends the command as it ends Jest', async () => {
  const project = new Project(
    '30',
    `test('a', () => { process.stderr.write('started'); return new Promise(() => {}); }, 60000);`,
  );
  const running = project.start('jest-jupiter/build/entries/bin.js', []);
  await until(running, (output) => output.includes('started'));
  running.child.kill('SIGTERM');
  expect((await running.finished).signal).toBe('SIGTERM');
});
