// The suites that lifecycle.json describes. `throwAt` and `abortAt` come from each scenario.
const PARTS = `
const label = ({ name, parent }) => (/^\\[\\d/.test(name) ? parent.name + name.split(' ')[0] : name);
const here = () => label(currentTest());
const log = (event) => {
  trace(scenario + '|' + event);
  if (throwAt.includes(event)) throw new Error(event);
  if (abortAt.includes(event)) abort(event);
};
const origin = (error) => error.message.replace('Assumption failed: ', '');
const hooks = (block) => {
  beforeAll(() => log(block + '.@BeforeAll'));
  beforeEach(() => log(block + '.@BeforeEach ' + here()));
  afterEach(() => log(block + '.@AfterEach ' + here()));
  afterAll(() => log(block + '.@AfterAll'));
};
const t = (name, ...annotations) => test(name, annotations, () => log('test ' + here()));
const outer = (extensions, body, ...more) =>
  describe('Outer', [...more, ...(extensions.length ? [extendWith(...extensions)] : [])], () => void body());
const hooked = (extensions, body, ...more) => outer(extensions, () => (hooks('Outer'), body()), ...more);

const members = ['beforeAll', 'beforeEach', 'beforeTestExecution', 'afterTestExecution', 'afterEach', 'afterAll'];
const [A, B] = ['A', 'B'].map((name) => ({
  name,
  ...Object.fromEntries(members.map((member) => [member, async (context) => log(name + '.' + member + ' ' + label(context))])),
}));
const [Yes1, Yes2, No] = ['Yes1', 'Yes2', 'No'].map((name) => ({
  name,
  condition: (context) => (log(name + '.evaluate ' + label(context)), { enabled: name !== 'No' }),
}));
const methods = { passed: 'testSuccessful', failed: 'testFailed', aborted: 'testAborted', disabled: 'testDisabled' };
const [W1, W2] = ['W1', 'W2'].map((name) => ({
  name,
  onResult: ({ outcome }, context) => log(name + '.' + methods[outcome] + ' ' + label(context)),
}));
const handler = (name, act) => ({
  name,
  handleTestError: (error, context) => (log(name + '.handle(' + origin(error) + ') ' + context.name), act(error)),
});
const Rethrow = handler('Rethrow', (error) => { throw error; });
const Swallow = handler('Swallow', () => {});
const Replace = handler('Replace', () => { throw new Error('replacement'); });
const around = (name, what) => async (proceed, context) => {
  log(name + '.enter(' + what + ') ' + context.name);
  try { await proceed(); } finally { log(name + '.leave(' + what + ') ' + context.name); }
};
const [I1, I2] = ['I1', 'I2'].map((name) => {
  let isBeforeTest = true;
  return {
    name,
    aroundTest: (proceed, context) => ((isBeforeTest = false), around(name, 'test')(proceed, context)),
    aroundHook: (proceed, context) => (context.kind === 'test' && isBeforeTest ? around(name, 'beforeEach')(proceed, context) : proceed()),
  };
});
function* lazyRows() { for (const value of ['x', 'y']) { log('row ' + value); yield value; } }
const source = (rows) => methodSource(() => (log('source'), rows()));
const closeable = (name) => ({ [Symbol.dispose]: () => log('close ' + name) });
`;

const flat = `hooked([A, B], () => { t('t1'); t('t2'); });`;
const nested = `hooked([A, B], () => { t('t1'); describe('Inner', () => { hooks('Inner'); t('t2'); }); });`;
const conditions = `hooked([Yes1, W1], () => { t('t1'); t('t2'); });`;
const handlers = `hooked([Rethrow], () => { t('t1', extendWith(Swallow, Replace)); t('t2', extendWith(Replace)); t('t3'); });`;
const interceptors = `hooked([I1, A, I2], () => t('t1'));`;
const parameterized = `hooked([], () => { t('p', extendWith(Yes1), source(lazyRows)); t('t1'); });`;
const watchers = `hooked([W1, W2], () => { t('t1'); t('t2'); t('t3'); t('t4', disabled()); });`;
const closing = `hooked([A, W1, {
  name: 'storing',
  beforeAll(context) {
    context.parent.store('s').set('root', closeable('root'));
    for (const name of ['class1', 'class2']) context.store('s').set(name, closeable(name));
  },
  beforeEach(context) {
    const store = context.store('s');
    for (const name of ['first', 'overwritten', 'second', 'third', 'removed']) store.set(name === 'second' ? 'overwritten' : name, closeable(name));
    store.delete('removed');
  },
}], () => t('t1'));`;

/** By the start of a scenario's id; the first that fits is taken. */
const SUITES = [
  ['order-nested', nested],
  ['nested-', nested],
  ['order-flat', flat],
  ['throw-', flat],
  ['assumption-', flat],
  // JUnit's @Disabled goes before every condition, as .skip does here; disabled() keeps its written place.
  [
    'condition-short-circuit',
    `outer([Yes1], () => {
      t('t1', extendWith(No, Yes2));
      t('t2', extendWith(Yes2, No));
      test.skip('t3', [extendWith(Yes2)], () => log('test t3'));
    });`,
  ],
  ['condition-', conditions],
  ['enabledIf-missing-method', `hooked([], () => { t('t1', enabledIf('./trace.cjs#missing')); t('t2'); });`],
  ['disabled-class', `hooked([A, W1], () => { t('t1'); describe('Inner', () => t('t2')); }, disabled());`],
  [
    'handler-swallows-beforeEach',
    `hooked([{ name: 'Forgive', handleHookError: (error, context) => log('Forgive.handleBeforeEach ' + context.name) }], () => t('t1'));`,
  ],
  ['handler-', handlers],
  [
    'interceptor-skip-forget-repeat',
    `outer([{
      name: 'silent',
      async aroundTest(proceed, { name }) {
        if (name === 't1') abort('skipped by the interceptor');
        if (name === 't3') { await proceed(); await proceed(); }
      },
    }], () => { t('t1'); t('t2'); t('t3'); });`,
  ],
  ['interceptor-', interceptors],
  ['method-source-empty', `hooked([], () => { t('p', source(() => [])); t('t1'); });`],
  ['method-source-', parameterized],
  ['parameterized-condition-count', parameterized],
  [
    'parameterized-enabledIf',
    `outer([W1], () => {
      t('p', source(() => [1, 2]), enabledIf(() => (log('yes'), true)));
      t('q', source(() => [1, 2]), enabledIf(() => (log('no'), false)));
    });`,
  ],
  [
    'store-lookup',
    `outer([{
      name: 'storing',
      beforeAll: (context) => context.name === 'Outer' && context.store('s').set('k', 'outer'),
      beforeEach(context) {
        const store = context.store('s');
        log('get=' + store.get('k'));
        log('otherNamespace=' + (context.store('other').get('k') ?? null));
        log('compute=' + store.getOrCompute('k', () => 'computed'));
        log('remove=' + (store.delete('k') ?? null));
        store.set('k', context.name);
        log('afterPut=' + store.get('k'));
      },
      afterAll: (context) => log(context.name + ' ends with ' + context.store('s').get('k')),
    }], () => { t('t1'); describe('Inner', () => t('t2')); });`,
  ],
  ['store-clos', closing],
  ['registered-twice-by-class', `outer([A, B, A], () => t('t1', extendWith(B, A)));`],
  ['watcher-', watchers],
];

function suiteFor({ id, throwAt, abortAt }) {
  const [, body] = SUITES.find(([start]) => id.startsWith(start));
  return `const [scenario, throwAt, abortAt] = ${JSON.stringify([id, throwAt, abortAt])};${PARTS}${body}`;
}

module.exports = { suiteFor };
