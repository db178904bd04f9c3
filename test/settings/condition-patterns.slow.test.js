const { IMPORTS, Project } = require('../helpers/project');

const project = new Project('30', {
  'a.test.js': `${IMPORTS}
    const needsDb = defineAnnotation({ name: 'needsDb', uses: [compose(enabledIfEnv('DATABASE_URL'))] });
    const integration = defineAnnotation({ name: 'integration', uses: [needsDb()] });
    const gate = defineAnnotation({ name: 'gate', uses: [extendWith({ name: 'x', beforeEach: () => abort('shut') })] });
    test('defined', [needsDb()], () => {});
    describe('nested', [integration()], () => { test('test', () => {}); });
    test('direct', [enabledIfEnv('DATABASE_URL')], () => {});
    test('other', [enabledIfEnv('REDIS_URL')], () => {});
    test('both', [needsDb(), enabledIfEnv('REDIS_URL')], () => {});
    test('system', [enabledOnOs('aix', 'sunos')], () => {});
    test('command', [enabledIfCommand('no-such-program')], () => {});
    test('aborts', [gate()], () => {});`,
});
const having = ({ outcomes }, wanted) => Object.keys(outcomes).filter((name) => outcomes[name] === wanted);

test.each([
  ['needsDb', ['defined', 'nested test']],
  ['integr*', ['nested test']],
  ['enabledIfEnv:REDIS_URL,enabledOnOs:aix,*:no-such-*', ['other', 'system', 'command']],
  ['enabledOnOs:sunos', ['system']],
  ['*URL', []],
  ['enabledIf*,!needsDb,!*:no-such-*', ['direct', 'other']],
])('deactivate %s runs %j', async (pattern, names) => {
  expect(having(await project.jest([], { JUPITER_DEACTIVATE: pattern }), 'passed')).toEqual(names);
});

test('failOnSkip takes the same patterns, and knows that they match', async () => {
  const result = await project.jest([], { JUPITER_FAIL_ON_SKIP: 'integration,gate,enabledIfEnv:REDIS_*' });
  expect(having(result, 'failed')).toEqual(['nested test', 'other', 'aborts']);
  expect(result.stderr).not.toContain('matches no');
});

test('a misspelt subject gets a suggestion', async () => {
  const { stderr } = await project.jest([], { JUPITER_DEACTIVATE: 'enabledIfEnv:REDDIS_URL' });
  expect(stderr).toContain('matches no condition. Did you mean "enabledIfEnv:REDIS_URL"?');
});

test('audit --allow takes them too', async () => {
  await project.jest([], { JUPITER_JSON: 'r.json' });
  const { stdout } = await project.command([
    'audit',
    'r.json',
    '--allow',
    'needsDb,gate,enabledIfEnv:REDIS_URL,*:solaris',
  ]);
  expect(stdout.match(/(?<=^a\.test\.js:\d+ {2}).*/gm)).toEqual(['direct', 'command']);
  const exempted = await project.command(['audit', 'r.json', '--allow', '*,!enabledOnOs']);
  expect(exempted.stdout.match(/(?<=^a\.test\.js:\d+ {2}).*/gm)).toEqual(['system']);
});

test("an address from a variable goes by the variable's name, and its value stays out of the report", async () => {
  const server = require('node:net').createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const own = new Project('30', `test('t', [disabledIfReachable(process.env.SERVICE)], () => {});`);
  await own.jest([], { JUPITER_JSON: 'r.json', SERVICE: `127.0.0.1:${server.address().port}` });
  server.close();
  expect(JSON.parse(own.read('r.json')).files[0].tests[0].subjects).toEqual(['SERVICE']);
  expect(own.read('r.json')).not.toContain('127.0.0.1');
});
