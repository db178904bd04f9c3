/* Declares a class as a `describe`, and its methods as tests and hooks. */
import { messageOf } from '../../support/errors/misuse';
import { annotation, partsOf } from '../annotations/annotation';
import { checkPlacement } from '../annotations/placement';
import type { Annotation, RunOptions } from '../annotations/types';
import {
  type AnyFunction,
  type Declaration,
  type FileRunner,
  type HookDeclaration,
  requireRunner,
} from '../test-file/runner';
import { ConstructorInjection } from './injection';
import { Instances } from './instances';
import { type DecoratorName, type Mark, marksOnClass } from './marks';
import { lineageOf, type Member, Members } from './members';
import { type Class, nameOfKey } from './target';
import { Unclaimed } from './unclaimed';

/** Declares each class again. An experimental `@Annotate` that is written above `@Suite` comes after its declaration. */
const redeclarers = new WeakMap<Class, () => void>();

/** A base class's go first, as those of an outer block would. */
function annotationsOf(suite: Class, injection: ConstructorInjection): Annotation[] {
  return lineageOf(suite).flatMap((level) => {
    const own = marksOnClass(level).flatMap(({ annotations }) => annotations.map((each) => injection.adapt(each)));
    return level === suite || own.length === 0
      ? own
      : [annotation('compose', { children: own, isFromBaseClass: true })];
  });
}

function declare(
  runner: FileRunner,
  kind: Declaration['kind'],
  mark: Mark & { title: string; label: string },
  fn: unknown,
): void {
  const { title, annotations, place } = mark;
  try {
    checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', runner.file.settings.knownTags);
  } catch (error) {
    throw mark.place.errorSaying(`${mark.label}: ${messageOf(error)}`);
  }
  runner.declarer.declare({ kind, modifiers: [], name: title, annotations, rest: [fn], declaredAt: place });
}

function declareMembers(runner: FileRunner, members: Members, instances: Instances): void {
  const declareHooks = (
    decorator: DecoratorName,
    type: HookDeclaration['type'],
    callOf: (hook: Member) => AnyFunction,
  ): void => {
    for (const hook of members.marked(decorator)) {
      const timeout = hook.annotations.map((each) => (partsOf(each).attributes as RunOptions).timeout).at(-1);
      runner.declarer.declareHook({ type, fn: callOf(hook), timeout, declaredAt: hook.place });
    }
  };
  declareHooks('BeforeAll', 'beforeAll', (hook) => instances.staticCallOf(hook));
  declareHooks('BeforeEach', 'beforeEach', (hook) => instances.callOf(hook));
  declareHooks('AfterEach', 'afterEach', (hook) => instances.cleanUpCallOf(hook));
  declareHooks('AfterAll', 'afterAll', (hook) => instances.staticCallOf(hook));
  for (const each of members.marked('Test')) {
    declare(runner, 'test', { ...each, title: each.title ?? nameOfKey(each.key) }, instances.callOf(each));
  }
}

/** `className` is as it was written, before any other decorator replaced the class. */
export function declareSuite(suite: Class, className: string, mark: Mark): void {
  const runner = requireRunner('@Suite');
  const title = mark.title ?? className;
  if (title === '')
    throw mark.place.errorSaying("@Suite: this class has no name. Give it one, or write @Suite('a name').");
  const label = className || title;
  const unclaimed = Unclaimed.of(runner);
  unclaimed.claimClasses(className, lineageOf(suite));
  const members = new Members(suite, unclaimed);
  if (members.marked('Test').length === 0) {
    return unclaimed.addNotice(`${label} has @Suite, but no tests. Put @Test() on its methods, overriding ones too.`);
  }
  const injection = new ConstructorInjection();
  const annotations = annotationsOf(suite, injection);
  const body = (...row: unknown[]): void =>
    declareMembers(runner, members, new Instances(runner, suite, () => [...row, ...injection.values()]));
  const withdraw = runner.declarer.revocably(() =>
    declare(runner, 'describe', { ...mark, title, label, annotations }, body),
  );
  redeclarers.set(suite, () => {
    withdraw();
    declareSuite(suite, className, mark);
  });
}

export function redeclareIfSuite(value: Class): void {
  redeclarers.get(value)?.();
}
