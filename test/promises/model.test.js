const fc = require('fast-check');
const { IMPORTS, run, BOTH_VERSIONS } = require('../helpers/project');

const shared = {
  tag: fc.constantFrom(null, null, 'a', 'b'),
  condition: fc.constantFrom(null, null, null, 'yes', 'yes', 'no', 'throws'),
  rows: fc.constantFrom(0, 0, 0, 1, 2),
  extended: fc.boolean(),
};
const { block } = fc.letrec((tie) => ({
  test: fc.record({
    ...shared,
    body: fc.constantFrom('passes', 'passes', 'fails', 'aborts'),
    modifier: fc.constantFrom('', '', '.concurrent', '.skip'),
  }),
  block: fc.record({
    ...shared,
    children: fc.array(fc.oneof({ maxDepth: 3 }, tie('test'), tie('block')), { minLength: 1, maxLength: 4 }),
  }),
}));
const TREES = fc.sample(block, { seed: 2026, numRuns: 80 });

function sourceOf(node, name) {
  const list = [
    node.tag && `tag('${node.tag}')`,
    node.condition && `enabledIf(async () => ${{ yes: 'true', no: 'false', throws: 'null.x' }[node.condition]})`,
    node.rows > 0 && `rangeSource(0, ${node.rows})`,
    node.extended && `extendWith({ name: 'x', afterEach() {}, aroundHook: (proceed) => proceed() })`,
  ].filter(Boolean);
  if (!node.children) {
    const body = { passes: '', fails: 'null.x', aborts: `abort('why')` }[node.body];
    return `test${node.modifier}('${name}', [${list}], async () => { trace('test ' + currentTest().fullName); ${body} });`;
  }
  const children = node.children.map((child, position) => sourceOf(child, `${name}.${position}`));
  return `describe('${name}', [${list}], () => { beforeAll(() => trace('hook ${name}')); ${children.join('\n')} });`;
}

/** What should happen under the filter "a | !b": a list of outcomes by full name, and what is traced. */
function model(node, name, outer, into) {
  const tags = [...outer.tags, node.tag];
  const refusal = outer.refusal ?? { no: 'disabled', throws: 'failed' }[node.condition];
  const fullName = `${outer.fullName} ${name}`.trim();
  const names = node.rows > 0 ? Array.from({ length: node.rows }, (_, n) => `${fullName} [${n + 1}] ${n}`) : [fullName];
  if (node.children) {
    const ranIn = (each) =>
      node.children.map((child, position) =>
        model(child, `${name}.${position}`, { tags, refusal, fullName: each }, into),
      );
    const entered = names.filter((each) => ranIn(each).includes(true));
    into.events.push(...entered.map(() => `hook ${name}`));
    return entered.length > 0;
  }
  const stopped =
    !tags.includes('a') && tags.includes('b') ? 'deselected' : node.modifier === '.skip' ? 'disabled' : refusal;
  if (stopped) into.outcomes[fullName] = stopped;
  for (const each of stopped ? [] : names) {
    into.outcomes[each] = { passes: 'passed', fails: 'failed', aborts: 'aborted' }[node.body];
    into.events.push(`test ${each}`);
  }
  return !stopped;
}

const expected = { outcomes: {}, events: [] };
TREES.forEach((tree, position) => model(tree, `t${position}`, { tags: [], fullName: '' }, expected));

test('the random trees lead to all five outcomes', () => {
  expect(new Set(Object.values(expected.outcomes)).size).toBe(5);
});

describe.each(BOTH_VERSIONS)('random trees of annotated blocks, on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    const suite = `${IMPORTS} annotate(meta({})); ${TREES.map((tree, position) => sourceOf(tree, `t${position}`)).join('\n')}`;
    result = await run(
      version,
      { 'a.test.js': suite },
      { env: { JUPITER_TAGS: 'a | !b' }, args: ['--randomize', '--seed=1', '--reporters=summary'] },
    );
  });

  test('each test has the outcome that the model gives', () => {
    expect(result.outcomes).toEqual(expected.outcomes);
  });

  test('the tests and hooks that run are those that the model gives', () => {
    expect(result.events.toSorted()).toEqual(expected.events.toSorted());
  });
});
