const { events: JUNIT_EVENTS } = require('../../data/junit/inheritance.json');
const { compiledBy } = require('../../helpers/compilers');
const { Project } = require('../../helpers/project');
const { FILES, REFUSED } = require('./class-suites');

/** The tests of what classes do, which must hold for each compiler and each kind of decorator. */
function testClasses(install, compiler, kind) {
  let project, result;
  beforeAll(async () => {
    const { files, config } = compiledBy(compiler, kind);
    project = new Project(install, { ...FILES, ...files }, config);
    result = await project.jest(['--testLocationInResults', '--ci=false']);
  });
  const fileOf = (suite) => result.files.find(({ name }) => name.endsWith(`/${suite}.test.ts`));
  const eventsOf = (suite) =>
    result.events.filter((each) => each.startsWith(`${suite}|`)).map((each) => each.split('|')[1]);
  const endsOf = (suite) =>
    Object.fromEntries(
      fileOf(suite).assertionResults.map((test) => [test.fullName, test.jupiter?.reason ?? test.status]),
    );

  test("inherited hooks, tests and extensions run in JUnit's order, on a new instance each", () => {
    expect(eventsOf('inheritance')).toEqual(JUNIT_EVENTS);
  });

  test('annotations apply wherever they are written, in another file too', () => {
    const unset = 'environment variable DATABASE_URL is not set';
    expect(endsOf('annotations')).toEqual({
      'FromBase inherited': 'from the base',
      'FromBase own': 'from the base',
      'Composed shared': unset,
      'Above shared': 'above',
      'Below shared': 'below',
      'a name shared': 'passed',
      'Child shared': 'passed',
      'Methods has a name': 'first',
      'Methods composed': unset,
      'Methods locked': 'passed',
      'Methods dependent': expect.stringContaining('composed'),
      'Methods assumes': 'not now',
      'a block Inner shared': 'passed',
    });
    expect(result.tests['FromBase own'].jupiter.tags).toEqual(['contract']);
  });

  test("a class's values go to its constructor, and a method gets what a test would", () => {
    const cases = ['hex', 'utf8'].flatMap((encoding) => [`open ${encoding},80`, 'takes 1,80']);
    expect(eventsOf('values')).toEqual([...cases, 'done', 'awaited', 'opened,yielded']);
    expect(fileOf('values').status).toBe('passed');
  });

  test('each retry and each concurrent case has its own instance, with its hooks', () => {
    expect(eventsOf('instances').join(', ')).toBe('open 1, close 1, open 2, close 2, open 3, open 4, close 4, close 3');
    expect(eventsOf('jestRetries')).toEqual(['1', '1']);
    expect(endsOf('jestRetries')).toEqual({ 'Again flaky': 'passed', 'Again snapshot': 'passed' });
  });

  test('a snapshot is kept under the names of the class and the method', () => {
    expect(project.read('__snapshots__/jestRetries.test.ts.snap')).toContain('exports[`Again snapshot 1`] = `0`;');
  });

  test('decorators of other libraries work on either side of ours', () => {
    expect(eventsOf('wrappers')).toEqual(['wrapper', 'inside', 'wrapper', 'outside', 'wrapper', 'extra']);
    expect(endsOf('wrappers')).toMatchObject({ 'Runs same': 'passed', 'Skips same': 'broken' });
  });

  test('locations and failures point at the method', () => {
    const lines = ['Places passes', 'Places cases [1] 1', 'Places throws', 'Twin second', 'Twin with spaces'].map(
      (name) => result.tests[name].location.line,
    );
    expect(lines).toEqual([3, 4, 5, 17, 22]);
    expect(result.errors['Places throws']).toMatch(/^Error: no\n.*failing\.test\.ts:5/);
    expect(result.errors['Places hangs']).toMatch(/timeout[^]*failing\.test\.ts:6/);
  });

  test('a constructor that throws fails the test, which names the class and has nothing to clean up', () => {
    expect(result.errors['Broken any']).toMatch(/a field of Broken threw.* @BeforeEach[^]*failing\.test\.ts:9/);
    expect(eventsOf('failing')).toEqual([]);
  });

  test('a class whose tests run nowhere gets a notice, even if it only inherits them', () => {
    expect(
      result.stderr
        .match(/\S+ \w+ has tests, but they do not run(?=\. Put @Suite\(\))/g)
        .filter((each) => !each.includes('Alone'))
        .sort(),
    ).toEqual([
      'failing.test.ts:13: Forgotten has tests, but they do not run',
      'forgotten.test.ts:2: OnlyInherits has tests, but they do not run',
      'forgotten.test.ts:4: Sibling has tests, but they do not run',
    ]);
  });

  test('a file with only such a class fails with that notice', () => {
    expect(fileOf('noSuite').message).toContain('noSuite.test.ts:1: Alone has tests, but they do not run');
  });

  test('a suite with no tests gets a notice, as does an override with no decorator', () => {
    expect(result.stderr.match(/\w+ has @Suite, but no tests|\S+ overrides \S+ without \S+/g).sort()).toEqual([
      'Empty has @Suite, but no tests',
      'Middle.dropped overrides Base.dropped without @Test(),',
      'Middle.silenced overrides Base.silenced without @AfterEach(),',
    ]);
  });

  test('a hook takes a time limit', () => {
    expect(result.errors['Hook waits']).toContain('timeout of 20 ms for a hook');
  });

  test("a class may repeat its base's annotation under a transform, and automock leaves the decorators alone", () => {
    expect(endsOf('automock')).toEqual({ 'Repeats runs': 'passed' });
  });

  test.each(REFUSED.map((row, index) => [...row, index]))('%j is refused with its place', (_, error, index) => {
    expect(fileOf(`refused${index}`).message).toMatch(new RegExp(`${error}[^]*refused${index}\\.test\\.ts:[23]`));
  });
}

module.exports = { testClasses };
