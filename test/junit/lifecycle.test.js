const { cases } = require('../data/junit/lifecycle.json');
const { IMPORTS, run, VERSIONS } = require('../helpers/project');
const { suiteFor } = require('./lifecycle-suites');

const isPlanning = (event) => /\.evaluate |^(?:source|row .|yes|no)$/.test(event);

/** JUnit's events, with the differences that docs/guides/coming-from-junit.md lists. */
function expectedEvents({ id, events, throwAt, unreported }) {
  const planning = events.filter(isPlanning);
  const running = events.filter((event) => !isPlanning(event));
  // Conditions and sources go before any hook, so a source is read whole before its cases are judged.
  if (id === 'parameterized-condition-count') planning.splice(3, 2, 'row y', 'Yes1.evaluate p[1]');
  // Jest runs the afterEach hooks of the tests that a beforeAll hook has failed.
  if (throwAt.includes('Outer.@BeforeAll')) {
    const enabled = unreported.filter((name) => name !== 't4');
    running.splice(running.indexOf('Outer.@BeforeAll') + 1, 0, ...enabled.map((name) => `Outer.@AfterEach ${name}`));
  }
  return [...planning, ...running];
}

function expectedOutcomes({ id, outcomes, containers, unreported }) {
  const expected = { ...outcomes };
  for (const name of unreported) expected[name] = name === 't4' ? 'skipped' : containers.Outer;
  for (const name of ['p', 'q'])
    if (containers[name] && containers[name] !== 'passed') expected[name] = containers[name];
  // An interceptor cannot pass a test without running it; it skips it with a reason.
  if (id === 'interceptor-skip-forget-repeat') expected.t1 = 'aborted';
  return expected;
}

const OUR_WORDS = {
  ConditionEvaluationException: /The condition \w+ (?:failed|must give an answer)/,
  JUnitException: /Call proceed exactly once/,
  PreconditionViolationException: /gave no cases/,
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await run(
      version,
      Object.fromEntries(cases.map((each) => [`${each.id}.test.js`, IMPORTS + suiteFor(each)])),
    );
  });

  test.each(cases)('$id', (scenario) => {
    const { id, errors, unreported } = scenario;
    const file = result.files.find(({ name }) => name.endsWith(`/${id}.test.js`));
    const label = ({ title, ancestorTitles }) =>
      title.startsWith('[') ? ancestorTitles.at(-1) + title.split(' ')[0] : title;
    const tests = Object.fromEntries(file.assertionResults.map((test) => [label(test), test]));
    const outcomeOf = ({ jupiter, status }) => (jupiter?.outcome ?? status).replace('disabled', 'skipped');

    const events = result.events
      .filter((event) => event.startsWith(`${id}|`))
      .map((event) => event.slice(id.length + 1));
    expect(events).toEqual(expectedEvents(scenario));
    expect(Object.fromEntries(Object.entries(tests).map(([name, test]) => [name, outcomeOf(test)]))).toEqual(
      expectedOutcomes(scenario),
    );
    expect(file.message.includes('failed to run')).toBe(
      scenario.containers.Outer === 'failed' && unreported.length === 0,
    );

    for (const [name, { thrown, suppressed }] of Object.entries(errors)) {
      const test = tests[name] ?? tests[unreported[0]];
      const said = !test ? [file.message] : test.status === 'failed' ? test.failureMessages : [test.jupiter.reason];
      // JUnit adds "no cases" to a source that threw, which says nothing new.
      const wanted = [thrown, ...suppressed.filter((each) => !OUR_WORDS[each])];
      expect(said).toEqual(
        wanted.map((each) =>
          OUR_WORDS[each] ? expect.stringMatching(OUR_WORDS[each]) : expect.stringContaining(each),
        ),
      );
    }
  });
});
