const { Project } = require('../../helpers/project');

describe('quotes that the shell left', () => {
  const project = new Project(
    '30',
    `test('smoke', [tag('smoke'), enabledOnOs('windows')], () => {}); test('other', [enabledIfEnv('UNSET')], () => {});`,
    { settings: { profiles: { ci: { tags: 'smoke' } } } },
  );
  const planOf = async (args, env) => (await project.command(['plan', ...args], env)).stdout;

  test.each([
    ['a flag', ['--tags', "'smoke'", "'-Dos.name=windows'"], {}],
    ['a profile', ["--profile='ci'", '-D', "'os.name=windows'"], {}],
    ['variables', [], { JUPITER_TAGS: '"smoke"', JUPITER_PROPERTIES: `'{"os.name":"windows"}'` }],
    ["PowerShell's halves of -D", ['--tags', 'smoke', '-Dos', '.name=windows'], {}],
  ])('are removed from %s', async (_, args, env) => {
    expect(await planOf(args, env)).toContain('2 tests: 1 would run, 0 disabled, 1 deselected');
  });

  describe('around patterns and paths', () => {
    let code;
    beforeAll(async () => {
      const patterns = ['--fail-on-skip', "'disabled'", '--fail-on-skip', "'enabledIfEnv'"];
      ({ code } = await project.command([...patterns, '--report-json', "'r.json'"]));
    });

    test('are removed from each pattern of a run', () => {
      expect(code).toBe(1);
    });

    test('are removed from the path of the report, and from the arguments of audit', async () => {
      expect((await project.command(['audit', "'r.json'", '--allow', "'enabled*'"])).code).toBe(0);
    });
  });

  test('are an error when the shell has cut the value at a space', async () => {
    expect(await project.command(['--tags', "'smoke"])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/the value of --tags starts with a ' .* double quotes/),
    });
  });
});
