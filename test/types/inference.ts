// Compiled, never run. A line that should not compile is marked with @ts-expect-error.
import * as jupiter from 'jest-jupiter';
import { compose, describe, inject, methodSource, tag, tempDir, test, valueSource } from 'jest-jupiter';
import { selectsTag, withJupiter } from 'jest-jupiter/config';
import { evaluate } from 'jest-jupiter/testkit';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `is<string>()(value)` compiles only when the value's type is exactly that, and so is not `any`. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

declare module 'jest-jupiter' {
  interface Tags {
    db: true;
  }
}

interface Order {
  id: number;
}
declare function loadOrders(): Promise<[Order, number][]>;
declare function sum(numbers: number[]): number;
enum Level {
  Low,
  High,
}

// @ts-expect-error: the checker of these tests can fail
is<string>()(1 as number);

test('a declared source', [methodSource(loadOrders)], (order, total, done) => {
  is<Order>()(order);
  is<number>()(total);
  done();
});

test(
  'an async arrow',
  [
    methodSource(async () => [
      ['a', [1, 2]],
      ['b', [3]],
    ]),
  ],
  (name, numbers) => {
    is<'a' | 'b'>()(name);
    sum(numbers);
  },
);

test(
  'fewer parameters than arguments',
  [
    methodSource(() => [
      ['a', 1],
      ['b', 2],
    ]),
  ],
  (name) => void name.length,
);
test('wider parameters', [methodSource(() => [['a', 1]])], (name: string, count: number) => void name.repeat(count));
test('objects', [methodSource(() => [{ items: [1, 2] }])], ({ items }) => void sum(items));

async function* stream() {
  yield { id: 1 } as Order;
}
test('a generator', [methodSource(stream)], (order) => is<Order>()(order));
test('an export', [methodSource<[Order, string]>('./orders#rows')], (_, text) => is<string>()(text));
test('JSON', [jupiter.jsonFileSource<Order>('./orders.json')], (order) => is<Order>()(order));

const deep = compose(
  tag('db'),
  compose(jupiter.enabledOnOs('linux'), compose(methodSource(loadOrders)), inject(tempDir)),
);
const port = jupiter.fixture({ name: 'port', setup: async () => 80 });
test('composed, then injected', [deep, inject(port, jupiter.testContext)], (order, total, dir, number, context) => {
  is<[Order, number, string, number, jupiter.Context]>()([order, total, dir, number, context] as [
    typeof order,
    typeof total,
    typeof dir,
    typeof number,
    typeof context,
  ]);
});

test('maybe injected', [jupiter.when(true, inject(port))], (number) => is<number | undefined>()(number));
test('several sources', [jupiter.nullAndEmptySource(), valueSource(1, 2)], (value) =>
  is<string | number | null>()(value),
);
test('arrays as values', [valueSource([1], [2, 3])], (value) => is<number[]>()(value));
test('booleans', [valueSource(true, false)], (value) => is<boolean>()(value));
test('an enum', [jupiter.enumSource(Level, { exclude: ['Low'] })], (level) => is<Level>()(level));
test(
  'rows and labels',
  [methodSource(() => [jupiter.row(1, jupiter.named('x', 'y')).named('t').with(tag('db'))])],
  (a, b) => {
    is<number>()(a);
    is<string>()(b);
  },
);
test(
  'a product',
  [jupiter.cartesian(methodSource(loadOrders), valueSource('a'), jupiter.rangeSource(0, 2))],
  (order, _, text, n) => {
    is<Order>()(order);
    is<string>()(text);
    is<number>()(n);
  },
);
test('untyped CSV', [jupiter.csvSource(['a'])], (cell) => is<string | null>()(cell));
test(
  'CSV types',
  [jupiter.csvSource([], { types: ['int', 'date?', ['a', 'b'], (text) => [text]] })],
  (n, date, letter, list) => {
    is<number>()(n);
    is<Date | null>()(date);
    is<'a' | 'b'>()(letter);
    is<string[]>()(list);
  },
);
test('CSV columns', [jupiter.csvFileSource('a.csv', { columns: { id: 'bigint' } })], (row) => is<bigint>()(row.id));
test('repeated', [jupiter.repeated(2)], (done) => done());
test.concurrent.failing.each([[1, 'a']])(
  'each',
  [inject(port)],
  async (n, text, injected) => void text.repeat(n + injected),
);
test.each([{ a: 1 }])('each of objects', ({ a }, done) => (is<number>()(a), done()));
test('a generator function', function* () {
  yield Promise.resolve();
});
describe('a block', [valueSource('a')], (text) => is<string>()(text));

const list: jupiter.Annotation[] = [tag('db')];
test('a plain list', list, (done) => done());
test('a plain annotation beside a source', [list[0] as jupiter.Annotation, valueSource(1)], (n) => is<number>()(n));

const server = jupiter.defineAnnotation({ name: 'server', defaults: { port: 80 } });
const withPort = jupiter.defineAnnotation({
  name: 'withPort',
  defaults: { n: 1 },
  uses: ({ n }) => [valueSource(`${n}`), inject(port)],
});
test('what a defined annotation uses', [server(), withPort(), inject(tempDir)], (text, number, dir) => {
  is<string>()(text);
  is<number>()(number);
  is<string>()(dir);
});
const ownAttributes = jupiter.defineAnnotation({
  name: 'ownAttributes',
  defaults: { day: 1 },
  uses: [
    jupiter.extendWith({
      name: 'day',
      condition: (context): { enabled: boolean } => ({ enabled: context.findAnnotation(ownAttributes)?.day === 1 }),
    }),
  ],
});
test(
  'an inline async generator',
  [
    ownAttributes(),
    methodSource(async function* () {
      yield ['a', 1];
    }),
  ],
  (text, n) => void text.repeat(n),
);
jupiter.enabledIf((context) => context.findAnnotation(server)?.port === 80);
jupiter.extendWith({ name: 'stateful', count: 0, aroundTest: (proceed, { name }) => (name ? proceed() : undefined) });
jupiter.disabledIfArguments((n: number) => n > 1);
jupiter.retry(1, { when: ({ message }) => message === 'again' });
withJupiter({ verbose: selectsTag('db') }, { profiles: { quick: { tags: '!db' } } });
void evaluate([server()]).then(({ enabled }) => is<boolean>()(enabled));

declare function loadLists(): (string | string[])[];
test('whole arrays', [methodSource(loadLists, { spread: false })], (value) => void is<string | string[]>()(value));
test('said to be spread', [methodSource(loadOrders, { spread: true })], (order) => void is<Order>()(order));
test(
  'whole arrays of an export',
  [methodSource<number[]>('./a#b', { spread: false })],
  (list) => void is<number[]>()(list),
);
test(
  'whole arrays of a file',
  [jupiter.jsonFileSource<number[]>('./a.json', { spread: false, roundNumbers: true })],
  (list) => void is<number[]>()(list),
);

const postgres = jupiter.fixture({
  name: 'postgres',
  scope: 'run',
  timeout: 1000,
  async setup({ signal }) {
    is<AbortSignal>()(signal);
    return { url: 'postgres:' };
  },
});
const pool = jupiter.fixture({ name: 'pool', scope: 'worker', setup: async ({ use }) => [(await use(postgres)).url] });
test('shared', [inject(pool), jupiter.resourceLock('a', { mode: 'read' }), jupiter.isolated()], async (urls) => {
  is<string[]>()(urls);
  is<{ url: string }>()(await jupiter.getFixture(postgres));
});

// @ts-expect-error: a run fixture belongs to no test, so it has nothing to report to
jupiter.fixture({ name: 'a', scope: 'run', setup: ({ report }) => report('a', 'b') });
// @ts-expect-error: an unknown lock mode
jupiter.resourceLock('a', { mode: 'write' });
// @ts-expect-error: a wrong parameter type
test('wrong', [methodSource(loadOrders)], (order: string) => void order);
// @ts-expect-error: a wrong parameter type, through compose
test('wrong', [deep], (_order, total: string) => void total);
// @ts-expect-error: a wrong injected type
test('wrong', [inject(port)], (number: string) => void number);
// @ts-expect-error: null is not handled
test('wrong', [jupiter.nullSource(), valueSource('a')], (text: string) => void text);
// @ts-expect-error: more parameters than values
test('wrong', [valueSource(1)], (a: number, b: number, c: number) => void (a + b + c));
// @ts-expect-error: a factory that was not called
test('wrong', [jupiter.disabled], () => undefined);
// @ts-expect-error: a tag that Tags does not have
tag('bd');
// @ts-expect-error: an attribute of the wrong type
server({ port: '80' });
// @ts-expect-error: a member that the enum does not have
jupiter.enumSource(Level, { include: ['Medium'] });
// @ts-expect-error: an unknown setting
withJupiter({}, { tag: 'db' });

test('with a timeout', async () => undefined, 5000);
test('with done and a timeout', (done) => done(), 5000);
test.each([1])('with a row and a timeout', (n) => is<number>()(n), 5000);
export const wrapper = <List extends readonly jupiter.Annotation[]>(list: List) => test('a', list, () => undefined);

interface Store {
  kind: 'memory' | 'disk';
  read(key: string): string;
}
const store = jupiter.fixture({ name: 'store', dispose: false, setup: (): Store => ({ kind: 'disk', read: String }) });
const counting = jupiter.fixture({ name: 'counting', setup: async ({ use }) => ({ ...(await use(store)), reads: 0 }) });
jupiter.override(store, counting);
jupiter.override(store, async ({ use }) => ({ ...(await use(store)), kind: 'memory' }));
jupiter.override(store, () => ({ kind: 'memory', read: (key) => (is<string>()(key), key) }));
export const fixed = <Value extends object>(original: jupiter.Fixture<Value>, value: Value) =>
  jupiter.override(original, () => value);
const stores = jupiter.fixtureSource(store, store, jupiter.row(counting).with(tag('db')), jupiter.named('a', counting));
test('a contract', [stores, jupiter.withFixtures(port), inject(store)], (value, done) => (is<Store>()(value), done()));
test(
  'with values',
  [jupiter.cartesian(stores, valueSource(1)), inject(store)],
  (n, value) => void value.read(n.toFixed()),
);
const startServer = ({ signal }: jupiter.SharedContext) => signal.aborted;
jupiter.fixture({ name: 'kept', scope: 'run', keepInWatch: true, setup: startServer });
jupiter.fixture({ ...store, name: 'a copy' });
withJupiter({}, { fixtureEnv: { db: './a#b' }, profiles: { all: { fixtureEnv: './a#b' } } });
// @ts-expect-error: a fixture of another type
jupiter.override(store, port);
// @ts-expect-error: a fixture of a wider type
jupiter.override(counting, store);
// @ts-expect-error: a setup of another type
jupiter.override(port, async () => '80');
// @ts-expect-error: a value that lacks a member
jupiter.override(store, () => ({ kind: 'memory' }));
// @ts-expect-error: a replacement of another type
jupiter.fixtureSource(store, counting, port);
// @ts-expect-error: a row of another type
jupiter.fixtureSource(store, jupiter.row(port));

const issue = jupiter.defineAnnotation<{ id: string; note?: string }>({ name: 'issue', defaults: {} });
const owned = jupiter.defineAnnotation({
  name: 'owned',
  defaults: { level: 1 },
  uses: ({ team, level }: { team: string; level: number }) => [jupiter.meta({ team, level }), inject(port)],
});
test('attributes', [issue({ id: 'a' }), owned({ team: 'a' })], (number) => is<number>()(number));
jupiter.enabledIf((context) => context.findAnnotation(issue)?.id.length === 1);
// @ts-expect-error: no attributes, although one is required
issue();
// @ts-expect-error: a required attribute is left out
owned({ level: 2 });
// With no defaults at all, this has always compiled, and it runs rightly where whatever reads `id` allows for it.
jupiter.defineAnnotation<{ id: string }>({ name: 'loose' })();
export const factory: jupiter.AnnotationFactory<{ port: number }> = server;
export const bare = <Attributes extends object>(given: jupiter.AnnotationFactory<Attributes>) => given();
