/* Random suites of locks, blocks and concurrent tests, and a check of what they logged that shares no code with ours. */
const fc = require('fast-check');
const { PRELUDE } = require('./sharing');

const lock = fc.oneof(
  {
    weight: 14,
    arbitrary: fc.tuple(fc.constantFrom('a', 'b', 'c', 'd'), fc.constantFrom('read', 'readWrite', 'limit')),
  },
  { weight: 1, arbitrary: fc.constant(['isolated']) },
);
const locks = fc.array(lock, { maxLength: 2 });
const aTest = fc.record({ locks, concurrent: fc.boolean(), ms: fc.nat(12) });
const blockOf = (child, own = locks) =>
  fc.record({ locks: own, children: fc.array(child, { minLength: 2, maxLength: 5 }) });
const aFile = blockOf(
  fc.oneof(aTest, blockOf(fc.oneof(aTest, aTest, blockOf(aTest)))),
  fc.oneof({ weight: 5, arbitrary: fc.constant([]) }, locks),
);

const LIMIT = 2;
const optionsOf = (mode) => (mode === 'limit' ? `{ limit: ${LIMIT} }` : `{ mode: '${mode}' }`);
const annotations = (node) =>
  node.locks.map(([name, mode]) => (mode ? `resourceLock('${name}', ${optionsOf(mode)})` : 'isolated()')).join();

function sourceOf(node, id, locksById) {
  locksById.set(id, node.locks);
  if (!node.children) {
    const slots = node.locks.flatMap(([name, mode]) =>
      mode === 'limit' ? ` + ' ${name}' + currentTest().slot('${name}')` : [],
    );
    const body = `async () => { trace('in ${id}'${slots.join('')}); await sleep(${node.ms}); trace('out ${id}'); }`;
    return `test${node.concurrent ? '.concurrent' : ''}('${id}', [${annotations(node)}], ${body});`;
  }
  const inside = `beforeAll(() => trace('in ${id}')); afterAll(() => trace('out ${id}'));
    ${node.children.map((child, n) => sourceOf(child, `${id}.${n}`, locksById)).join('\n')}`;
  if (id.includes('.')) return `describe('${id}', [${annotations(node)}], () => { ${inside} });`;
  return `${PRELUDE} ${node.locks.length > 0 ? `annotate(${annotations(node)});` : ''} ${inside}`;
}

/** Every fourth file is plain: it has no lock. */
function stressSuite(seed, count) {
  const locksById = new Map();
  const unlocked = (node) => ({ ...node, locks: [], children: node.children?.map(unlocked) });
  const trees = fc.sample(aFile, { seed, numRuns: count }).map((tree, n) => (n % 4 === 3 ? unlocked(tree) : tree));
  const files = Object.fromEntries(trees.map((tree, n) => [`${n}.test.js`, sourceOf(tree, `f${n}`, locksById)]));
  return { files, locksById };
}

/** Goes through a log. Gives the overlaps that are forbidden, and counts what shows that the run had a chance of one. */
function inspect(events, locksById) {
  const isTest = (id) => !locksById.has(`${id}.0`);
  const related = (a, b) => `${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`);
  const isIsolated = (id) => locksById.get(id).some(([name]) => name === 'isolated');
  const clash = (a, b) =>
    locksById
      .get(a)
      .some(
        ([name, mode]) =>
          mode && locksById.get(b).some(([other, its]) => name === other && [mode, its].includes('readWrite')),
      );
  const open = new Set();
  const slotsOf = new Map();
  const found = { forbidden: [], overlapsAcrossFiles: 0, entries: 0 };
  for (const [direction, id, ...slots] of events.map((event) => event.split(' '))) {
    slotsOf.set(id, slots);
    const isShared = (slot) => [...open].some((other) => other !== id && slotsOf.get(other).includes(slot));
    for (const slot of slots)
      if (isShared(slot) || slot.slice(1) >= LIMIT) found.forbidden.push(`${id} with the slot ${slot}`);
    for (const other of [...open].filter((each) => !related(each, id))) {
      // A block that is open may be waiting, with nothing running in it. Its hooks show as events of their own.
      if (isIsolated(other) || (isIsolated(id) && isTest(other)) || clash(id, other))
        found.forbidden.push(`${id} and ${other}`);
      if (isTest(id) && isTest(other) && id.split('.')[0] !== other.split('.')[0]) found.overlapsAcrossFiles += 1;
    }
    if (direction === 'in') found.entries += 1;
    open[direction === 'in' ? 'add' : 'delete'](id);
  }
  return { ...found, unfinished: [...open] };
}

module.exports = { inspect, stressSuite };
