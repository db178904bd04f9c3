const fc = require('fast-check');
const { failures, Project, BOTH_VERSIONS } = require('./project');
const { DOUBTFUL_WAYS, PLAIN_WAYS, SET_UP_WAYS, taggedProject, WITH_ES_MODULES } = require('./ways-to-tag');

const DOUBTFUL = Object.fromEntries(Object.entries(DOUBTFUL_WAYS).map(([name, [way]]) => [name, way]));
const WAYS = { ...PLAIN_WAYS, ...DOUBTFUL, ...SET_UP_WAYS };

const tag = fc.constantFrom('red', 'green', 'blue');
const way = fc.oneof(
  ...[
    [PLAIN_WAYS, 20],
    [DOUBTFUL, 12],
    [SET_UP_WAYS, 1],
  ].map(([ways, weight]) => ({
    arbitrary: fc.constantFrom(...Object.keys(ways)),
    weight,
  })),
);
/** What each filter means, written without our parser. */
const FILTERS = {
  red: (has) => has('red'),
  'gr*': (has) => has('green'),
  'red | blue': (has) => has('red') || has('blue'),
  'blue & !red': (has) => has('blue') && !has('red'),
  '!(!green)': (has) => has('green'),
  'green & other | red': (has) => (has('green') && has('other')) || has('red'),
  '!red': (has) => !has('red'),
  'any()': (has) => ['red', 'green', 'blue'].some(has),
};
const filter = fc.constantFrom(...Object.keys(FILTERS));
const selection = fc.record({
  version: fc.constantFrom(...BOTH_VERSIONS),
  filter,
  ways: fc.array(fc.tuple(way, tag), { minLength: 12, maxLength: 12 }),
});

/** Runs seeded random projects under a filter, and compares that with the tags that they report under none. */
function compareSelections(seed, numRuns) {
  const samples = fc.sample(selection, { seed, numRuns });
  const isLoad = (event) => event.startsWith('loaded ');
  let [notLoaded, ran] = [0, 0];

  test.each(samples)('project %# runs the tests whose tags match $filter', async ({ version, filter, ways }) => {
    const project = new Project(version, ...taggedProject(ways.map(([name, tag], n) => WAYS[name](`w${n}`, tag))));
    const filtered = await project.jest([], { ...WITH_ES_MODULES, JUPITER_TAGS: filter });
    const whole = await project.jest([], WITH_ES_MODULES);
    const matches = ({ jupiter }) => FILTERS[filter]((name) => jupiter?.tags.includes(name));
    const namesOf = (tests) => tests.map(({ fullName }) => fullName).sort();
    const passed = filtered.list.filter(({ status }) => status === 'passed');
    expect([...failures(filtered), ...failures(whole)]).toEqual([]);
    expect({ ways, tests: namesOf(passed) }).toEqual({ ways, tests: namesOf(whole.list.filter(matches)) });
    expect(filtered.stderr).not.toContain('did not foresee');
    notLoaded += whole.events.filter(isLoad).length - filtered.events.filter(isLoad).length;
    ran += passed.length;
  });

  test('the projects had tests that ran, and files that the scan ruled out', () => {
    expect(Math.min(notLoaded, ran)).toBeGreaterThan(numRuns);
  });
}

module.exports = { compareSelections };
