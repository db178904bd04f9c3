const { failures, PATH_SEQUENCER, VERSIONS } = require('../../helpers/project');
const { count, suite } = require('../../helpers/sharing');
const { DB, IN_CHILD, projectOf, tagged } = require('./env-fixtures');

describe.each(VERSIONS)('on Jest %s', (version) => {
  test.each([
    ['in band', [], 'node'],
    ['in workers', ['--workers'], 'node'],
    ['in threads, under jsdom', ['--workers', '--workerThreads'], 'jsdom'],
  ])('the variables reach a tagged file before it loads, and no other file, %s', async (_, args, testEnvironment) => {
    const sees = `const url = process.env.DATABASE_URL;
      test('sees', [inject(fixtures.environment)], ({ DATABASE_URL }) => expect([url, seenBySetup, ${IN_CHILD}]).toEqual(Array(3).fill(DATABASE_URL)));`;
    const blind = `test('blind', () => expect([process.env.DATABASE_URL, ${IN_CHILD}]).toEqual(['early', 'undefined']));`;
    const files = {
      'early.js': `process.env.DATABASE_URL = 'early';`,
      'late.js': `globalThis.seenBySetup = process.env.DATABASE_URL;`,
      'order.js': PATH_SEQUENCER,
      'a.test.js': tagged('db', suite(sees)),
      'b.test.js': suite(sees),
      'c.test.js': blind,
    };
    const config = {
      setupFiles: ['./early.js'],
      setupFilesAfterEnv: ['./late.js'],
      testSequencer: './order.js',
      testEnvironment,
    };
    const result = await projectOf(version, files, DB, { fileTags: { db: 'b.*' } }, config).jest(args);
    expect([failures(result), result.json.numPassedTests]).toEqual([[], 3]);
    expect(result.events.filter((event) => event !== 'environment')).toEqual(['open', 'close']);
    expect(count(result.events, 'environment')).toBeLessThanOrEqual(args.length > 0 ? 2 : 1);
  });

  test.each([[[]], [['--workers']]])('its secrets are in no report, given %j', async (args) => {
    const files = {
      'a.test.js': tagged(
        'db',
        `test('a', () => { console.log(process.env.DATABASE_URL); throw new Error(process.env.DATABASE_URL); });`,
      ),
      'b.test.js': tagged('db', `throw new Error(process.env.DATABASE_URL);`),
    };
    const project = projectOf(version, files, DB, { xml: 'r.xml', captureOutput: true });
    await project.jest(args);
    expect(project.read('r.xml')).toContain('db://me:***@here');
    expect(project.read('r.xml')).not.toContain('hunter2');
  });

  test('bad fixtures fail their files alone, by name and with no value', async () => {
    const messages = {
      gone: 'fixtureEnv cannot use ./gone#a: there is no module ./gone',
      slip: 'cannot use ./fixtures#enviroment: ./fixtures has no export "enviroment". Did you mean "environment"?',
      five: 'cannot use ./fixtures#five: its export five: expected a fixture',
      narrow: `"narrow" has scope file, so it cannot be made before a file loads. Give it scope 'worker' or 'run'.`,
      numbers: '"numbers" (./fixtures#numbers) gave a number for PORT. Give a text',
      text: '"text" (./fixtures#text) gave a string. Return an object of texts',
      broken: 'The setup of the fixture "broken" failed: no room',
      both: '"server" (./fixtures#server) and the fixture "elsewhere" (./fixtures#elsewhere) give HOST different values',
    };
    const names = Object.keys(messages);
    const fixtureEnv = {
      ...Object.fromEntries(names.map((name) => [name, `./fixtures#${name}`])),
      ...{ gone: './gone#a', slip: './fixtures#enviroment', both: './fixtures#server' },
      ...{ 'both & !fine': './fixtures#elsewhere', fine: './fixtures#server' },
    };
    const files = Object.fromEntries(names.map((name) => [`${name}.test.js`, tagged(name)]));
    const project = projectOf(version, { ...files, 'fine.test.js': tagged('both fine') }, fixtureEnv);
    const { files: results, json } = await project.jest();
    const messageOf = (name) => results.find((file) => file.name === project.path(`${name}.test.js`)).message;
    for (const name of names) expect(messageOf(name)).toContain(messages[name]);
    expect([json.numPassedTests, names.map(messageOf).join()]).toEqual([1, expect.not.stringContaining('faraway')]);
  });
});
