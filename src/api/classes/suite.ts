/* Declares a class as a `describe`, and its methods as tests and hooks. */
import { messageOf } from '../../support/errors/misuse';
import { annotation } from '../annotations/annotation';
import { checkPlacement } from '../annotations/placement';
import type { Annotation } from '../annotations/types';
import { type Declaration, type FileRunner, requireRunner } from '../test-file/runner';
import { ConstructorInjection } from './injection';
import { Instances, staticCall } from './instances';
import { type Mark, marksOnClass } from './marks';
import { lineageOf, Members } from './members';
import { type Class, nameOfKey } from './target';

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
  const { title, annotations, site } = mark;
  try {
    checkPlacement(annotations, kind === 'test' ? 'test' : 'suite', runner.file.settings.knownTags);
  } catch (error) {
    throw mark.site.errorSaying(`${mark.label}: ${messageOf(error)}`);
  }
  runner.declare({ kind, modifiers: [], table: undefined, name: title, annotations, rest: [fn], site });
}

function declareMembers(runner: FileRunner, suite: Class, members: Members, instances: Instances): void {
  for (const each of members.marked('BeforeAll'))
    runner.declareHook({ type: 'beforeAll', fn: staticCall(suite, each), site: each.site });
  for (const each of members.marked('BeforeEach'))
    runner.declareHook({ type: 'beforeEach', fn: instances.callOf(each), site: each.site });
  for (const each of members.marked('AfterEach'))
    runner.declareHook({ type: 'afterEach', fn: instances.cleanUpCallOf(each), site: each.site });
  for (const each of members.marked('AfterAll'))
    runner.declareHook({ type: 'afterAll', fn: staticCall(suite, each), site: each.site });
  for (const each of members.marked('Test')) {
    declare(runner, 'test', { ...each, title: each.title ?? nameOfKey(each.key) }, instances.callOf(each));
  }
}

/** `className` is as it was written, before any other decorator replaced the class. */
export function declareSuite(suite: Class, className: string, mark: Mark): void {
  const runner = requireRunner('@Suite');
  const title = mark.title ?? className;
  if (title === '')
    throw mark.site.errorSaying("@Suite: this class has no name. Give it one, or write @Suite('a name').");
  const label = className || title;
  const members = new Members(suite, runner);
  if (members.marked('Test').length === 0) {
    return runner.file.warn(`${label} has @Suite, but no tests. Put @Test() on its methods, overriding ones too.`);
  }
  const injection = new ConstructorInjection();
  const annotations = annotationsOf(suite, injection);
  const body = (...row: unknown[]): void =>
    declareMembers(runner, suite, members, new Instances(suite, () => [...row, ...injection.values()]));
  const withdraw = runner.declareRevocably(() =>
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
