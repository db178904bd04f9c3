const fc = require('fast-check');
const { failures, Project, BOTH_VERSIONS } = require('./project');
const { DOUBTFUL_WAYS, PLAIN_WAYS, SET_UP_WAYS, taggedProject, WITH_ES_MODULES } = require('./ways-to-tag');

const DOUBTFUL = Object.fromEntries(Object.entries(DOUBTFUL_WAYS).map(([name, [way]]) => [name, way]));
const WAYS = { ...PLAIN_WAYS, ...DOUBTFUL, ...SET_UP_WAYS };

const tag = fc.constantFrom('red', 'green', 'blue');
const way = fc.oneof(
  ...[
    [PLAIN_WAYS, 20],
    [DOUBTFUL, 8],
    [SET_UP_WAYS, 1],
  ].map(([ways, weight]) => ({
    arbitrary: fc.constantFrom(...Object.keys(ways)),
    weight,
  })),
);
const filter = fc.constantFrom(
  'red',
  'gr*',
  'red | blue',
  'blue & !red',
  '!(!green)',
  'green & other | red',
  '!red',
  'any()',
);
const selection = fc.record({
  version: fc.constantFrom(...BOTH_VERSIONS),
  filter,
  ways: fc.array(fc.tuple(way, tag), { minLength: 12, maxLength: 12 }),
});

/** Runs seeded random projects with and without the scan. */
function compareSelections(seed, numRuns) {
  const samples = fc.sample(selection, { seed, numRuns });
  const isLoad = (event) => event.startsWith('loaded ');
  let [notLoaded, ran] = [0, 0];

  test.each(samples)(
    'project %# runs the same tests under $filter with and without loadEveryFile',
    async ({ version, filter, ways }) => {
      const project = new Project(version, ...taggedProject(ways.map(([name, tag], n) => WAYS[name](`w${n}`, tag))));
      const env = { ...WITH_ES_MODULES, JUPITER_TAGS: filter };
      const [scanned, loaded] = [
        await project.jest([], env),
        await project.jest([], { ...env, JUPITER_LOAD_EVERY_FILE: '1' }),
      ];
      const testsOf = ({ events }) => events.filter((event) => !isLoad(event)).sort();
      expect([...failures(scanned), ...failures(loaded)]).toEqual([]);
      expect({ ways, tests: testsOf(scanned) }).toEqual({ ways, tests: testsOf(loaded) });
      expect(scanned.stderr).not.toContain('did not foresee');
      notLoaded += loaded.events.filter(isLoad).length - scanned.events.filter(isLoad).length;
      ran += testsOf(scanned).length;
    },
  );

  test('the projects had tests that ran, and files that the scan ruled out', () => {
    expect(Math.min(notLoaded, ran)).toBeGreaterThan(numRuns);
  });
}

module.exports = { compareSelections };
