/* Test files with classes. The first line of each is its imports, so its lines count as they are written here. */
const IMPORTS = `import * as jupiter from 'jest-jupiter'; import { AfterAll, AfterEach, Annotate, BeforeAll, BeforeEach, Suite, Test } from 'jest-jupiter/decorators';`;

/** What JUnit ran for test/data/junit/inheritance.json. */
const inheritance = `
  const logging = (name) => jupiter.extendWith({ name, ...Object.fromEntries(
    ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'].map((step) => [step, () => log(name + '.' + step)])) });
  let made = 0;
  @Annotate(logging('A'))
  abstract class Base {
    id = ++made;
    @BeforeAll() static baseStart() { log('Base.baseStart'); }
    @AfterAll() static baseStop() { log('Base.baseStop'); }
    @BeforeAll() static hidden() { log('Base.hidden'); }
    @BeforeEach() baseOpen() { log('Base.baseOpen ' + this.id); }
    @AfterEach() baseClose() { log('Base.baseClose ' + this.id); }
    @BeforeEach() replaced() { log('Base.replaced ' + this.id); }
    @AfterEach() silenced() { log('Base.silenced ' + this.id); }
    @Test() a() { log('Base.a ' + this.id); }
    @Test([jupiter.disabled()]) c() { log('Base.c ' + this.id); }
    @Test() dropped() { log('Base.dropped ' + this.id); }
  }
  abstract class Middle extends Base {
    @BeforeAll() static middleStart() { log('Middle.middleStart'); }
    @AfterAll() static middleStop() { log('Middle.middleStop'); }
    @BeforeEach() middleOpen() { log('Middle.middleOpen ' + this.id); }
    @AfterEach() middleClose() { log('Middle.middleClose ' + this.id); }
    silenced() { log('Middle.silenced ' + this.id); }
    dropped() { log('Middle.dropped ' + this.id); }
    @Test([jupiter.valueSource('x', 'y')]) b(value: string) { log('Middle.b ' + value + ' ' + this.id); }
  }
  @Suite([logging('B')])
  class Leaf extends Middle {
    @BeforeAll() static hidden() { log('Leaf.hidden'); }
    @AfterAll() static leafStop() { log('Leaf.leafStop'); }
    @BeforeEach() replaced() { log('Leaf.replaced ' + this.id); }
    @AfterEach() leafClose() { log('Leaf.leafClose ' + this.id); }
    @Test() @Annotate(logging('C')) c() { log('Leaf.c ' + this.id); }
  }`;

const contract = `
  export const integration = jupiter.compose(jupiter.tag('db'), jupiter.enabledIfEnv('DATABASE_URL'));
  @Annotate(jupiter.tag('contract'), jupiter.disabled('from the base'))
  export class DisabledContract { @Test() inherited() {} }
  export class Contract { @Test() shared() {} }
  export class Unused { @Test() never() {} }`;

const annotations = `import { Contract, DisabledContract, integration } from './contract';
  @Suite() class FromBase extends DisabledContract { @Test() own() {} }
  @Suite([integration]) class Composed extends Contract {}
  @Annotate(jupiter.disabled('above')) @Suite() class Above extends Contract {}
  @Suite() @Annotate(jupiter.disabled('below')) class Below extends Contract {}
  @Suite('a name') class Named extends Contract {}
  @Suite() class Child extends Named {}
  @Suite() class Methods {
    @Annotate(jupiter.disabled('first')) @Test('has a name', [jupiter.disabled('second')]) named() {}
    @Test([integration]) composed() {}
    @Test([jupiter.resourceLock('a'), jupiter.withEnv({ A: 'b' })]) locked() { expect(process.env.A).toBe('b'); }
    @Test([jupiter.dependsOn('composed')]) dependent() {}
    @Test() assumes() { jupiter.abort('not now'); }
  }
  describe('a block', () => { @Suite() class Inner extends Contract {} });`;

const values = `
  const port = jupiter.fixture({ name: 'port', setup: () => 80 });
  @Suite([jupiter.methodSource(async () => ['hex', 'utf8']), jupiter.inject(port), jupiter.resourceLock('b')])
  class Codec {
    given: unknown[];
    constructor(...given: unknown[]) { this.given = given; }
    @BeforeEach() open() { log('open ' + this.given); }
    @Test([jupiter.valueSource(1), jupiter.inject(port)]) takes(...args: unknown[]) { log('takes ' + args); }
  }
  @Suite() class Kinds {
    @BeforeEach() waits(done: () => void) { setTimeout(done, 1); }
    @Test([jupiter.valueSource(1)]) callsBack(n: number, done: () => void) { setTimeout(() => { log('done'); done(); }, 5); }
    @Test() async awaits() { await null; log('awaited'); }
  }
  @Suite() class Generators {
    steps = [];
    @BeforeEach() *open() { this.steps.push(yield Promise.resolve('opened')); }
    @Test() *yields() { this.steps.push(yield Promise.resolve('yielded')); }
    @AfterEach() *close() { log(yield Promise.resolve(this.steps)); }
  }`;

const instances = `
  let made = 0, failed = 0;
  class Counted {
    id = ++made;
    @BeforeEach() open() { log('open ' + this.id); }
    @AfterEach() close() { log('close ' + this.id); }
  }
  @Suite() class Retried extends Counted { @Test([jupiter.retry(1)]) flaky() { expect(this.id).toBe(2); } }
  @Suite([jupiter.concurrent()]) class Together extends Counted {
    @Test([jupiter.valueSource(40, 0)]) async waits(ms: number) { await new Promise((go) => setTimeout(go, ms)); }
  }`;

const jestRetries = `jest.retryTimes(1); jest.useFakeTimers();
  @Suite() class Again {
    runs = 0;
    @Test() flaky() { log(++this.runs); expect(jupiter.currentTest().attempt).toBe(2); }
    @Test() snapshot() { expect(this.runs).toMatchSnapshot(); }
  }`;

/** Other libraries' decorators, which replace what they are put on. */
const wrappers = `
  function logged(method, context, descriptor?) {
    const inner = descriptor?.value ?? method;
    const wrapper = function (...args) { log('wrapper'); return inner.apply(this, args); };
    return descriptor ? { ...descriptor, value: wrapper } : wrapper;
  }
  const extended = (value) => class extends value { extra = 'extra'; };
  @Suite() class Wrapped {
    @Test() @logged inside() { log('inside'); }
    @logged @Test() outside() { log('outside'); }
  }
  class Broken { @Test() @logged @Annotate(jupiter.disabled('broken')) same() {} }
  class Whole { @Test() @logged same() {} }
  @Suite() class Runs extends Whole {}
  @Suite() class Skips extends Broken {}
  @Suite('Extended') @extended class Extended { @Test() sees() { log(this.extra); } }`;

const failing = `
  @Suite() class Places {
    @Test() passes() {}
    @Test([jupiter.valueSource(1)]) cases() {}
    @Test() throws() { throw new Error('no'); }
    @Test([jupiter.timeout(20)]) hangs() { return new Promise(() => {}); }
  }
  @Suite() class Broken {
    value = JSON.parse('{');
    @AfterEach() close() { log('closed'); }
    @Test() any() {}
  }
  class Forgotten {
    @Test() lost() {}
  }
  @Suite() class Twin {
    @Test(
      'second',
    )
    // The same name as in another class.
    async passes() {}
    @Slow() 'with spaces'() {}
  }
  function Slow() { return Test([jupiter.tag('slow')]); }
  @Suite() class Empty { notMarked() {} }
  @Suite() class Hook {
    @BeforeEach() @Annotate(jupiter.timeout(20)) open() { return new Promise(() => {}); }
    @Test() waits() {}
  }`;

const forgotten = `import { Contract } from './contract';
  class OnlyInherits extends Contract {}
  class Base { @Test() test() {} }
  class Sibling extends Base {}
  @Suite() class Runs extends Base {}
  class Unrelated extends Error {}
  class BaseOfUnreached { @Test() test() {} }
  if (process.env.NOT_SET) {
    @Suite() class Unreached extends BaseOfUnreached {}
  }`;

const automock = `jest.enableAutomock(); jest.resetModules();
  const again = require('jest-jupiter/decorators');
  const owner = jupiter.defineAnnotation({ name: 'owner' });
  jupiter.annotate(jupiter.extendWith({ name: 'identity', transform: (all) => all }));
  @Annotate(owner({ name: 'a' })) class Base {}
  @again.Suite([owner({ name: 'b' })]) class Repeats extends Base { @again.Test() runs() {} }`;

const noSuite = `class Alone { @Test() sells() {} }`;

/** Each is the body of a file that fails as a whole, and its error. */
const REFUSED = [
  ['@Suite() class Shop { @BeforeAll() start() {} }', '@BeforeAll: Shop.start is not static.* Make it static'],
  ['@Suite() class Shop { @Test() static sells() {} }', 'Shop.sells is static.* Remove "static"'],
  ['@Suite class Shop { @Test() sells() {} }', '@Suite on Shop is not called. Write @Suite\\(\\)'],
  ['@Suite() class Shop {\n  @Test sells() {} }', '@Test on Shop.sells is not called. Write @Test\\(\\)'],
  ['@Suite() class Shop { @BeforeEach open() {} }', '@BeforeEach on Shop.open is not called'],
  ['@Suite() class Shop { @Test() sells = () => {}; }', 'Shop.sells is a field.* plain method'],
  ['@Suite() class Shop { @Annotate(jupiter.disabled()) sells() {} }', 'Shop.sells is not a test. Add @Test'],
  ['@Suite() class Shop { @Test(jupiter.disabled()) sells() {} }', 'annotations go in a list'],
  ['@Suite() class Shop { @Test([jupiter.stepwise()]) sells() {} }', 'Shop.sells: stepwise'],
  [
    '@Suite() class Shop { @AfterEach() @Annotate(jupiter.disabled()) close() {} }',
    'Shop.close is a hook, which takes only timeout',
  ],
  ['@Test() class Shop {}', '@Test is on the class Shop'],
];

const suites = {
  inheritance,
  annotations,
  values,
  instances,
  jestRetries,
  wrappers,
  failing,
  forgotten,
  automock,
  noSuite,
};
const testFile = ([name, body]) => [
  `${name}.test.ts`,
  `${IMPORTS} const log = (event) => trace('${name}|' + event); ${body}`,
];
const FILES = {
  'contract.ts': IMPORTS + contract,
  ...Object.fromEntries(Object.entries(suites).map(testFile)),
  ...Object.fromEntries(REFUSED.map(([body], index) => testFile([`refused${index}`, `\n${body}`]))),
};

module.exports = { FILES, REFUSED };
